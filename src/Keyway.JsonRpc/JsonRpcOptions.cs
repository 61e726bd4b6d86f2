using Microsoft.Extensions.Logging;

namespace Keyway.JsonRpc;

/// <summary>The settings and limits of a JSON-RPC connection.</summary>
public sealed class JsonRpcOptions
{
    /// <summary>How messages are told apart on a stream. The default is headers.</summary>
    public JsonRpcFraming Framing { get; init; }

    /// <summary>The serializer's options, and the limits on a message's size and depth.</summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;

    /// <summary>
    /// Sends every content as <c>[content]</c>, which is how StreamJsonRpc's methods with one parameter expect it.
    /// </summary>
    public bool WrapParams { get; init; }

    /// <summary>
    /// Sends only the members that the JSON-RPC specification has, for a peer that drops any other message. Trace
    /// context then does not reach the peer, and a call that has headers throws
    /// <see cref="InvalidOperationException"/>. What the peer sends is read as before.
    /// </summary>
    public bool StandardMembersOnly { get; init; }

    /// <summary>
    /// How long a call to the peer may take before it is cancelled and throws a <see cref="TransportException"/> with
    /// <see cref="TransportFault.Timeout"/>. For a stream, the limit is on opening it, and not on its items. The
    /// default is <see cref="Timeout.InfiniteTimeSpan"/>.
    /// </summary>
    public TimeSpan CallTimeout
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfEqual(value, TimeSpan.Zero);
            field = Limits.TimerDelay(value);
        }
    } = Timeout.InfiniteTimeSpan;

    /// <summary>
    /// A call ends only after the notifications that came before its response are handled. This is how long it waits
    /// for any one of them, in case that handler is waiting for the call. After this time the call ends, and a warning
    /// is logged. With zero, calls do not wait at all. The default is 10 seconds.
    /// </summary>
    public TimeSpan NotificationTimeout
    {
        get;
        init => field = Limits.TimerDelay(value);
    } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// The most bytes that the headers of one message may have. The limit holds for the header lines of the framing,
    /// and separately for the JSON of a call's <c>headers</c> member. The default is 8 KiB.
    /// </summary>
    public int MaxHeaderSize
    {
        get;
        init => field = Limits.Positive(value);
    } = 8 * 1024;

    /// <summary>The most messages that a batch may hold. The default is 256.</summary>
    public int MaxBatchLength
    {
        get;
        init => field = Limits.Positive(value);
    } = 256;

    /// <summary>
    /// The most requests that are handled at once, not counting handlers that wait for the peer. The default is 128.
    /// </summary>
    public int MaxConcurrentCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 128;

    /// <summary>
    /// Reading pauses when this many received calls are waiting. A call waits until its turn comes, and a request also
    /// waits while its handler awaits the peer. The default is 2,048.
    /// </summary>
    public int MaxQueuedCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 2048;

    /// <summary>
    /// The most calls to the peer that may be unanswered before further calls wait. A call that a handler makes never
    /// waits. The default is 1,024.
    /// </summary>
    public int MaxPendingCalls
    {
        get;
        init => field = Limits.Positive(value);
    } = 1024;

    /// <summary>The most streams that the peer may have open. The default is 128.</summary>
    public int MaxOpenStreams
    {
        get;
        init => field = Limits.Positive(value);
    } = 128;

    /// <summary>
    /// How long a notification's handler may wait for the peer while it holds back later requests. After this time
    /// those requests start, in case the peer's answer depends on one of them. The default is 2 seconds.
    /// </summary>
    public TimeSpan CallbackTimeout { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>
    /// How long handlers get to finish once the connection is closing, before they are cancelled. The default is 10
    /// seconds.
    /// </summary>
    public TimeSpan ShutdownTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The clock for the timeouts.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>
    /// Gets unexpected exceptions. By default they go to the served dispatcher's logging, or else to standard error.
    /// </summary>
    public ILogger? Logger { get; init; }
}
