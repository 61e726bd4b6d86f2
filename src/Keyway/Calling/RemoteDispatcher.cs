namespace Keyway.Transports;

/// <summary>A call that your transport is to send.</summary>
public sealed class OutgoingCall
{
    internal OutgoingCall(ActionInfo action, ReadOnlyMemory<byte> content, IReadOnlyDictionary<string, string> headers)
    {
        Action = action;
        Content = content;
        Headers = headers;
    }

    /// <summary>The action. The other side's gate needs only its <see cref="ActionInfo.Name"/>.</summary>
    public ActionInfo Action { get; }

    /// <summary>The content as UTF-8 JSON, on one line. It is empty if the action takes none.</summary>
    public ReadOnlyMemory<byte> Content { get; }

    /// <summary>
    /// The headers that the sender added, and the trace context. Names and values are printable ASCII.
    /// </summary>
    public IReadOnlyDictionary<string, string> Headers { get; }
}

/// <summary>Makes dispatchers that send their calls over a transport of your own.</summary>
public static class RemoteDispatcher
{
    /// <summary>
    /// Creates a dispatcher that gives each call to a function, and turns its reply into a result or an exception.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="transportName">The transport's name in telemetry, such as <c>mqtt</c>.</param>
    /// <param name="send">
    /// Carries a call to a <see cref="Gate{TSchema}"/>, and gives the gate's reply. An <see cref="IOException"/> or a
    /// <see cref="TimeoutException"/> that it throws reaches the caller as a <see cref="TransportException"/>.
    /// </param>
    /// <param name="configure">Adds middleware, and the handlers of actions that stay in this process.</param>
    /// <param name="settings">The serializer's options, and the limits on a message's size and depth.</param>
    public static Dispatcher<TSchema> Create<TSchema>(
        string transportName,
        Func<OutgoingCall, CancellationToken, ValueTask<CallReply>> send,
        Action<DispatcherBuilder<TSchema>>? configure = null,
        JsonSettings? settings = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentException.ThrowIfNullOrEmpty(transportName);
        ArgumentNullException.ThrowIfNull(send);
        settings ??= JsonSettings.Default;
        var destination = new RemoteDestination<TSchema>(transportName, settings, remote =>
            new UserTransportSender(remote, send, settings.MaxMessageSize).SendAsync
        );
        return destination.ToDispatcher(configure);
    }
}
