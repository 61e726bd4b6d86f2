using System.Diagnostics;

namespace Keyway;

/// <summary>Sends messages straight from JSON.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
public static class JsonDispatchExtensions
{
    /// <summary>Reads one message and sends it. If it is unknown or invalid, no handler runs.</summary>
    /// <remarks>
    /// This method trusts its input, as <c>SendAsync</c> trusts your code: it runs any action, also one marked
    /// [Authorize] or [InProcess]. For JSON from a sender that you do not trust, use
    /// <see cref="Transports.Gate{TSchema}.ServeMessageAsync"/>.
    /// </remarks>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="dispatcher">The dispatcher.</param>
    /// <param name="json">The message.</param>
    /// <param name="serializer">Gives the format and settings; the defaults apply if none is given.</param>
    /// <param name="cancellationToken">Passed to the handler.</param>
    /// <returns>The handler's result, or <see langword="null"/> if the action returns nothing.</returns>
    /// <exception cref="UnknownActionException">The name is no action of the schema.</exception>
    /// <exception cref="InvalidMessageException">The input is no message, or its content is bad.</exception>
    public static ValueTask<object?> SendJsonAsync<TSchema>(
        this Dispatcher<TSchema> dispatcher,
        ReadOnlySpan<byte> json,
        MessageSerializer<TSchema>? serializer = null,
        CancellationToken cancellationToken = default
    )
        where TSchema : ISchema<TSchema>
    {
        serializer ??= MessageSerializer<TSchema>.Default;
        return serializer.SendAsync(dispatcher, json, cancellationToken);
    }

    /// <inheritdoc cref="SendJsonAsync{TSchema}(
    ///     Dispatcher{TSchema}, ReadOnlySpan{byte}, MessageSerializer{TSchema}, CancellationToken)"/>
    public static ValueTask<object?> SendJsonAsync<TSchema>(
        this Dispatcher<TSchema> dispatcher,
        string json,
        MessageSerializer<TSchema>? serializer = null,
        CancellationToken cancellationToken = default
    )
        where TSchema : ISchema<TSchema>
    {
        serializer ??= MessageSerializer<TSchema>.Default;
        Message<TSchema> message = serializer.Read(json).GetMessage();
        return dispatcher.SendAsync(message, cancellationToken);
    }

    /// <inheritdoc cref="SendJsonAsync{TSchema}(
    ///     Dispatcher{TSchema}, ReadOnlySpan{byte}, MessageSerializer{TSchema}, CancellationToken)"/>
    public static async ValueTask<object?> SendJsonAsync<TSchema>(
        this Dispatcher<TSchema> dispatcher,
        Stream json,
        MessageSerializer<TSchema>? serializer = null,
        CancellationToken cancellationToken = default
    )
        where TSchema : ISchema<TSchema>
    {
        serializer ??= MessageSerializer<TSchema>.Default;
        ReadOutcome<TSchema> outcome = await serializer
            .ReadAsync(json, name: null, cancellationToken)
            .ConfigureAwait(false);
        return await dispatcher.SendAsync(outcome.GetMessage(), cancellationToken).ConfigureAwait(false);
    }
}
