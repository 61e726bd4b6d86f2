using Microsoft.Extensions.Logging;

namespace Keyway.Transports;

/// <summary>
/// Serves a schema to callers that you do not trust, over a transport of your own. It applies the same rules as
/// Keyway's own transports: [InProcess] actions do not exist, guards hold, carried messages are judged, and an
/// unexpected exception reveals nothing. Create one and keep it. It is safe to use from several threads.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public sealed class Gate<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly Gate _gate;
    private readonly JsonSettings _settings;
    private readonly BufferedCalls _calls;
    private readonly SchemaCodec<TSchema> _codec;

    /// <summary>Creates a gate.</summary>
    /// <param name="dispatcher">
    /// Has the middleware and the handlers. One from a container's root opens a scope for each call.
    /// </param>
    /// <param name="transportName">The transport's name in telemetry, such as <c>mqtt</c>.</param>
    /// <param name="settings">The serializer's options, and the limits on a content's size and depth.</param>
    /// <param name="logger">
    /// Gets unexpected exceptions. By default they go to the container's logging, or else to standard error.
    /// </param>
    public Gate(
        Dispatcher<TSchema> dispatcher,
        string transportName,
        JsonSettings? settings = null,
        ILogger? logger = null
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(transportName);
        _settings = settings ?? JsonSettings.Default;
        _gate = Gate.For(dispatcher, _settings, logger);
        _calls = new BufferedCalls(_gate, transportName);
        _codec = new SchemaCodec<TSchema>(_settings.ContractOf<TSchema>());
        Actions = [.. _gate.Actions.Select(served => served.Action)];
    }

    /// <summary>
    /// The actions that exist for callers from outside. Whether a caller may call one is decided at each call.
    /// </summary>
    public IReadOnlyList<ActionInfo> Actions { get; }

    /// <summary>
    /// Serves one call. Every fault is given as a reply of the kind <see cref="CallReplyKind.Error"/>.
    /// </summary>
    /// <param name="name">The action's name, as the caller sent it.</param>
    /// <param name="content">
    /// The content's JSON in UTF-8, or nothing. It is not used after the returned task has ended.
    /// </param>
    /// <param name="caller">The call's headers, and the user if your transport has proved who that is.</param>
    /// <param name="cancellationToken">Cancels the handler, and later its stream.</param>
    public ValueTask<CallReply> ServeAsync(
        string name,
        ReadOnlyMemory<byte> content,
        CallerInfo caller,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(caller);
        if (content.Length > _settings.MaxMessageSize)
        {
            return new(TooLarge());
        }

        return _calls.ServeAsync(new BufferedCall(name, content, ContentPointer: "", caller.Source), cancellationToken);
    }

    /// <summary>
    /// Serves one message that holds its own name, such as <c>{"name": "orders.get", "content": 7}</c>. This is the
    /// guarded counterpart of <c>SendJsonAsync</c>. Every fault is given as a reply of the kind
    /// <see cref="CallReplyKind.Error"/>.
    /// </summary>
    /// <param name="json">The message in UTF-8. It is not used after the returned task has ended.</param>
    /// <param name="caller">The call's headers, and the user if your transport has proved who that is.</param>
    /// <param name="format">
    /// Where the name and the content stand; <see cref="MessageFormat.Default"/> if not given.
    /// </param>
    /// <param name="cancellationToken">Cancels the handler, and later its stream.</param>
    public ValueTask<CallReply> ServeMessageAsync(
        ReadOnlyMemory<byte> json,
        CallerInfo caller,
        MessageFormat? format = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(caller);
        if (json.Length > _settings.MaxMessageSize)
        {
            return new(TooLarge());
        }

        format ??= MessageFormat.Default;

        // Skip the byte-order mark, if there is one.
        json = json[JsonText.MarkLength(json.Span)..];
        var reader = new MessageReader<TSchema>(_codec, format);
        KeywayException? fault = reader.Locate(json.Span, outsideName: null, out Key<TSchema>? key, out Range content);
        if (fault is InvalidMessageException)
        {
            return new(CallReply.From(new WireError(ErrorKind.InvalidMessage, fault.Message)));
        }

        // An unknown name is passed on too. The gate then words the error, and suggests only an action that this caller
        // may call.
        string name = fault is UnknownActionException unknown ? unknown.Name : key!.Name;
        return _calls.ServeAsync(
            new BufferedCall(name, json[content], format.Content, caller.Source),
            cancellationToken
        );
    }

    private CallReply TooLarge() =>
        CallReply.From(WireError.Refused(RefusalReason.TooLarge, JsonText.TooLarge(_settings.MaxMessageSize)));
}
