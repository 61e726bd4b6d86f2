namespace Keyway.Http;

/// <summary>The moment by which a call must have its whole reply.</summary>
internal readonly struct Deadline(TimeSpan timeout)
{
    private readonly long _startedAt = Environment.TickCount64;

    /// <summary>The time that is left. It is infinite if the call has no timeout.</summary>
    public TimeSpan Remaining
    {
        get
        {
            if (timeout == Timeout.InfiniteTimeSpan)
            {
                return timeout;
            }

            TimeSpan left = timeout - TimeSpan.FromMilliseconds(Environment.TickCount64 - _startedAt);
            return left > TimeSpan.Zero ? left : TimeSpan.Zero;
        }
    }
}
