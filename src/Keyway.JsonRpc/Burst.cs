namespace Keyway.JsonRpc;

/// <summary>
/// Work that arrived together: handlers to start and callers to resume. One thread runs it and writes what it sends at
/// once, which is far cheaper than spreading it over cores. If that takes more than a moment, as when one of them blocks,
/// a timer gives the rest to the thread pool.
/// </summary>
internal sealed class Burst(Outbox outbox) : IThreadPoolWorkItem
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);

    private readonly List<IThreadPoolWorkItem> _items = [];
    private int _taken;
    private int _isHolding;

    public Burst Add(IThreadPoolWorkItem item)
    {
        _items.Add(item);
        return this;
    }

    public void Execute()
    {
        _isHolding = outbox.TryHold() ? 1 : 0;
        using var watchdog = new Timer(
            static burst => ((Burst)burst!).Spread(),
            this,
            Moment,
            Timeout.InfiniteTimeSpan
        );
        while (Take() is { } item)
        {
            item.Execute();
        }

        Release();
    }

    private void Spread()
    {
        Release();
        while (Take() is { } item)
        {
            ThreadPool.UnsafeQueueUserWorkItem(item, preferLocal: false);
        }
    }

    private IThreadPoolWorkItem? Take() =>
        Interlocked.Increment(ref _taken) is var count && count <= _items.Count ? _items[count - 1] : null;

    private void Release()
    {
        if (Interlocked.Exchange(ref _isHolding, 0) == 1)
        {
            outbox.Release();
        }
    }
}
