namespace Keyway.JsonRpc;

/// <summary>
/// Runs the work of messages that arrived together: handlers to start, and calls to resume. One thread runs all the
/// items, and what they send goes out in one write. That is far cheaper than spreading the items over cores.
/// </summary>
/// <remarks>
/// An item may block or be slow, and must not hold up the others. So if the group is not done within a millisecond,
/// a timer makes the outbox write what it has collected, and gives the remaining items to the thread pool.
/// </remarks>
internal sealed class WorkGroup(Outbox outbox) : IThreadPoolWorkItem
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMilliseconds(1);

    private readonly List<IThreadPoolWorkItem> _items = [];

    // The group's thread and the timer's thread race for these two fields.
    private int _takenCount;
    private bool _isHoldingOutbox;

    /// <summary>Adds an item. All items must be added before the group runs.</summary>
    public void Add(IThreadPoolWorkItem item) => _items.Add(item);

    public void Execute()
    {
        _isHoldingOutbox = outbox.TryHoldWrites();
        using var timer = new Timer(
            static group => ((WorkGroup)group!).GiveRestToPool(),
            state: this,
            dueTime: TimeLimit,
            period: Timeout.InfiniteTimeSpan
        );
        while (TakeItem() is { } item)
        {
            item.Execute();
        }

        ReleaseOutbox();
    }

    private void GiveRestToPool()
    {
        ReleaseOutbox();
        while (TakeItem() is { } item)
        {
            ThreadPool.UnsafeQueueUserWorkItem(item, preferLocal: false);
        }
    }

    private IThreadPoolWorkItem? TakeItem()
    {
        int index = Interlocked.Increment(ref _takenCount) - 1;
        return index < _items.Count ? _items[index] : null;
    }

    private void ReleaseOutbox()
    {
        bool wasHolding = Interlocked.Exchange(ref _isHoldingOutbox, false);
        if (wasHolding)
        {
            outbox.WriteQueued();
        }
    }
}
