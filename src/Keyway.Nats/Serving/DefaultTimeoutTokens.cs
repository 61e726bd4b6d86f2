namespace Keyway.Nats;

/// <summary>
/// Gives out the cancellation tokens for calls that have the default timeout. All calls that arrive within a tenth of
/// a second share one token, which spares each call a token source and a timer.
/// </summary>
/// <param name="workerAborted">Cancels all the tokens, whatever time they have left.</param>
internal sealed class DefaultTimeoutTokens(CancellationToken workerAborted)
{
    private const int SharingMilliseconds = 100;

    // There is no lock. If two threads race, each makes a token, and both tokens are good.
    private SharedToken? _current;

    /// <summary>Gives a token that is cancelled at most a tenth of a second after the call's timeout.</summary>
    public CancellationToken ForCallStartingNow()
    {
        long now = Environment.TickCount64;
        SharedToken? shared = _current;
        if (shared is null || now >= shared.GivenOutUntil)
        {
            shared = new SharedToken(GivenOutUntil: now + SharingMilliseconds, StartTimer());
            _current = shared;
        }

        return shared.Token;
    }

    private CancellationToken StartTimer()
    {
        // Even the last call that gets this token must have its full timeout.
        TimeSpan delay = CallHeaders.DefaultTimeout + TimeSpan.FromMilliseconds(SharingMilliseconds);

        // The source is never disposed, because handlers may hold its token. Once it has fired, its link to the worker
        // is removed, so that it can be collected.
        var source = new CancellationTokenSource(delay);
        CancellationTokenRegistration link = workerAborted.UnsafeRegister(_ => source.Cancel(), state: null);
        source.Token.UnsafeRegister(_ => link.Unregister(), state: null);
        return source.Token;
    }

    private sealed record SharedToken(long GivenOutUntil, CancellationToken Token);
}
