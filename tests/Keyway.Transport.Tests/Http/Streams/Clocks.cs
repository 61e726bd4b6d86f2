using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Keyway.Transport.Tests;

/// <summary>A clock on which each wait is over at once. It notes how long each was meant to be.</summary>
internal sealed class InstantClock : TimeProvider
{
    public List<double> SecondsWaited { get; } = [];

    /// <summary>How much time seems to pass between two looks at the clock.</summary>
    public TimeSpan Step { get; init; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    private long Now { get; set; }

    public override long GetTimestamp() => Now += Step.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        SecondsWaited.Add(dueTime.TotalSeconds);
        return base.CreateTimer(callback, state, TimeSpan.Zero, period);
    }
}

/// <summary>A clock that stands still until a test lets the next wait run out.</summary>
internal sealed class SteppedClock : FakeTimeProvider
{
    private readonly Channel<TimeSpan> _waits = Channel.CreateUnbounded<TimeSpan>();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        ITimer timer = base.CreateTimer(callback, state, dueTime, period);
        _waits.Writer.TryWrite(dueTime);
        return timer;
    }

    /// <summary>Gives the length of the wait.</summary>
    public async Task<TimeSpan> FinishNextWaitAsync()
    {
        TimeSpan wait = await _waits.Reader.ReadAsync().Soon();
        Advance(wait);
        return wait;
    }
}
