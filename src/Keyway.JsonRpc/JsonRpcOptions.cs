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
