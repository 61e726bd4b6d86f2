namespace Keyway;

/// <summary>Checks the limits that users set in a transport's options.</summary>
internal static class Limits
{
    /// <summary>Returns the value, or throws if it is zero or negative.</summary>
    public static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }

    /// <summary>Returns the time, or throws if a timer cannot wait that long. Zero and infinite are allowed.</summary>
    public static TimeSpan TimerDelay(TimeSpan value)
    {
        if (value != Timeout.InfiniteTimeSpan)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromMilliseconds(uint.MaxValue - 1));
        }

        return value;
    }
}
