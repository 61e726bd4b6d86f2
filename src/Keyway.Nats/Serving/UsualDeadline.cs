namespace Keyway.Nats;

/// <summary>Gives calls with the usual timeout that arrive at about the same time one token, which spares each a source and a timer.</summary>
internal sealed class UsualDeadline(CancellationToken aborted)
{
    private const int WidthInMilliseconds = 100;

    private Window? _current;

    /// <summary>Is cancelled with the worker, or at most a tenth of a second after the timeout of a call that starts now.</summary>
    public CancellationToken FromNow()
    {
        long now = Environment.TickCount64;
        return (
            _current is { } current && now < current.End ? current : _current = new(now + WidthInMilliseconds, Start())
        ).Token;
    }

    // The source is never disposed, because handlers may hold its token. Once it has fired, nothing here refers to it.
    private CancellationToken Start()
    {
        var source = new CancellationTokenSource(Wire.UsualTimeout + TimeSpan.FromMilliseconds(WidthInMilliseconds));
        CancellationTokenRegistration link = aborted.UnsafeRegister(_ => source.Cancel(), null);
        source.Token.UnsafeRegister(_ => link.Unregister(), null);
        return source.Token;
    }

    private sealed record Window(long End, CancellationToken Token);
}
