using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Ends a streaming call when its caller leaves or the server stops. Without this, the server's shutdown would wait for
/// the stream. On shutdown the handler is cancelled at once, and the connection is aborted a little later.
/// </summary>
internal sealed class StreamCancellation : IDisposable
{
    // The stream's last event gets this long to go out. A caller that has stopped reading would block it for good.
    private static readonly TimeSpan GracePeriod = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _handlerSource;
    private readonly CancellationTokenSource _graceTimer = new();
    private readonly CancellationTokenRegistration _abortWhenGraceEnds;
    private readonly CancellationTokenRegistration _startGraceOnShutdown;

    public StreamCancellation(HttpContext context, CancellationToken serverStopping)
    {
        _handlerSource = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, serverStopping);
        _abortWhenGraceEnds = _graceTimer.Token.Register(context.Abort);
        _startGraceOnShutdown = serverStopping.Register(() => _graceTimer.CancelAfter(GracePeriod));
    }

    /// <summary>The token to pass to the stream's handler.</summary>
    public CancellationToken HandlerToken => _handlerSource.Token;

    public void Dispose()
    {
        _startGraceOnShutdown.Dispose();
        _abortWhenGraceEnds.Dispose();
        _graceTimer.Dispose();
        _handlerSource.Dispose();
    }
}
