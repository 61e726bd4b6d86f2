namespace Keyway.JsonRpc;

/// <summary>
/// Collects the work that the <see cref="ReadingLoop"/> finds, which is handlers to start and calls to resume, and
/// gives it to the thread pool in one piece. Only the reading task uses this class.
/// </summary>
internal sealed class ReadyWork(Outbox outbox)
{
    // Small enough that the peer can work on the first answers while the next group runs. With larger groups, the two
    // ends of the connection take turns and do not work at the same time.
    private const int MaxReadsPerGroup = 24;

    // A single item is kept as it is. Only a second item makes this a WorkGroup.
    private IThreadPoolWorkItem? _work;
    private int _readCount;

    public void Add(IThreadPoolWorkItem item)
    {
        if (_work is null)
        {
            _work = item;
            return;
        }

        if (_work is not WorkGroup group)
        {
            group = new WorkGroup(outbox);
            group.Add(_work);
            _work = group;
        }

        group.Add(item);
    }

    /// <summary>Notes that one more frame is about to be read. After enough frames, this starts the work.</summary>
    public void CountRead()
    {
        _readCount++;
        if (_readCount == MaxReadsPerGroup)
        {
            Start();
        }
    }

    /// <summary>
    /// Gives the collected work to the thread pool. The work may block, so the reading task never runs it.
    /// </summary>
    public void Start()
    {
        _readCount = 0;
        if (_work is not null)
        {
            // This thread is preferred, because it is about to be free and has the messages in its cache.
            ThreadPool.UnsafeQueueUserWorkItem(_work, preferLocal: true);
            _work = null;
        }
    }
}
