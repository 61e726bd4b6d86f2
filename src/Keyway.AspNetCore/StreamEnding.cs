using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Ends a stream when its caller leaves or the server stops, which would otherwise wait for it.</summary>
internal sealed class StreamEnding : IDisposable
{
    // Time for the last event to go out. A caller that has stopped reading would block it for good.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _handler;
    private readonly CancellationTokenSource _connection = new();
    private readonly CancellationTokenRegistration _abort;
    private readonly CancellationTokenRegistration _countdown;

    public StreamEnding(HttpContext context, CancellationToken stopping)
    {
        _handler = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        _abort = _connection.Token.Register(context.Abort);
        _countdown = stopping.Register(() => _connection.CancelAfter(Grace));
    }

    /// <summary>The source of the handler's token.</summary>
    public CancellationTokenSource Source => _handler;

    public void Dispose()
    {
        _countdown.Dispose();
        _abort.Dispose();
        _connection.Dispose();
        _handler.Dispose();
    }
}
