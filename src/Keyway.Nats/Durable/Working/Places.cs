using System.Diagnostics;

namespace Keyway.Nats;

/// <summary>
/// A worker's room for durable messages, over all its actions. A fetcher takes places before it asks the server for
/// that many messages. A message keeps its place until its outcome is sent. Fetchers that wait are served in turn.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used."
)]
internal sealed class Places(int total)
{
    private readonly SemaphoreSlim _free = new(total);

    // Only the fetcher at the head of the line takes places. So it gets all that are free, and its pull is large.
    private readonly SemaphoreSlim _headOfLine = new(1);

    private long _lastTaken = Stopwatch.GetTimestamp();

    public int Total => total;

    /// <summary>Whether at least half of the places are free.</summary>
    public bool AreMostlyFree => _free.CurrentCount * 2L >= total;

    /// <summary>For how long all places have been taken, with none changing hands. It is zero if a place is free.</summary>
    public TimeSpan TimeFull =>
        _free.CurrentCount > 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(Volatile.Read(ref _lastTaken));

    /// <summary>Waits for one free place, and then takes as many as are free and wanted. Gives how many.</summary>
    public async ValueTask<int> TakeAsync(int wanted, CancellationToken stopping)
    {
        await _headOfLine.WaitAsync(stopping).ConfigureAwait(false);
        try
        {
            await _free.WaitAsync(stopping).ConfigureAwait(false);
            int taken = 1;
            while (taken < wanted && _free.Wait(0, CancellationToken.None))
            {
                taken++;
            }

            Volatile.Write(ref _lastTaken, Stopwatch.GetTimestamp());
            return taken;
        }
        finally
        {
            _headOfLine.Release();
        }
    }

    public void Free(int count)
    {
        if (count > 0)
        {
            _free.Release(count);
        }
    }
}
