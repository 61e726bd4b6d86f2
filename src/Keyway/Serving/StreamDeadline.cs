namespace Keyway;

/// <summary>
/// Gives a stream's handler a token that is cancelled when the caller's credentials expire, as well as when the caller
/// cancels. Otherwise a stream would go on for a caller who could no longer open it.
/// </summary>
internal sealed class StreamDeadline(CredentialExpiry expiry, CancellationToken callersToken) : IAsyncDisposable
{
    // Timers count whole milliseconds, so a shorter wait would spin.
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);

    // Credentials can last longer than a timer can wait, so a long wait is made in several parts.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private readonly CancellationTokenSource _source = CancellationTokenSource.CreateLinkedTokenSource(callersToken);
    private ITimer? _timer;

    public CancellationToken Token => _source.Token;

    public bool HasPassed => expiry.HasPassed;

    /// <summary>Starts to watch the clock.</summary>
    public void Start()
    {
        TimeSpan never = Timeout.InfiniteTimeSpan;
        _timer = expiry.Clock.CreateTimer(_ => CancelOrKeepWaiting(), state: null, dueTime: never, period: never);
        CancelOrKeepWaiting();
    }

    public async ValueTask DisposeAsync()
    {
        // After this, the timer no longer touches the source.
        if (_timer is not null)
        {
            await _timer.DisposeAsync().ConfigureAwait(false);
        }

        // The transport may notice the expiry or the cancellation, and dispose the stream, before the handler's token
        // is cancelled. The token is cancelled here, because that cannot happen once its source is disposed.
        if (HasPassed || callersToken.IsCancellationRequested)
        {
            await _source.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _source.Dispose();
    }

    private void CancelOrKeepWaiting()
    {
        if (HasPassed)
        {
            _ = _source.CancelAsync();
            return;
        }

        long ticks = Math.Clamp(expiry.TimeLeft.Ticks, ShortestWait.Ticks, LongestWait.Ticks);
        _timer!.Change(TimeSpan.FromTicks(ticks), Timeout.InfiniteTimeSpan);
    }
}
