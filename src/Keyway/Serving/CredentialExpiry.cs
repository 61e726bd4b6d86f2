namespace Keyway;

/// <summary>When a caller's credentials expire.</summary>
internal sealed class Expiry(DateTimeOffset time, TimeProvider clock)
{
    public static readonly WireError Refusal = WireError.Refused(
        RefusalReason.Unauthenticated,
        "The caller's credentials have expired."
    );

    // Credentials can last longer than a timer can wait.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private volatile bool _hasPassed;

    /// <summary>Once true it stays so, even if the clock is set back.</summary>
    public bool HasPassed => _hasPassed || (time <= clock.GetUtcNow() && (_hasPassed = true));

    // Timers count whole milliseconds, so a shorter wait would spin.
    private TimeSpan Wait =>
        TimeSpan.FromTicks(
            Math.Clamp((time - clock.GetUtcNow()).Ticks, TimeSpan.TicksPerMillisecond, LongestWait.Ticks)
        );

    /// <summary>Cancels the source at that time. Once the timer is disposed asynchronously, it no longer touches the source.</summary>
    public ITimer Cancel(CancellationTokenSource source)
    {
        ITimer? timer = null;
        timer = clock.CreateTimer(_ => Check(), state: null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Check();
        return timer;

        void Check()
        {
            if (HasPassed)
            {
                _ = source.CancelAsync();
            }
            else
            {
                timer!.Change(Wait, Timeout.InfiniteTimeSpan);
            }
        }
    }
}
