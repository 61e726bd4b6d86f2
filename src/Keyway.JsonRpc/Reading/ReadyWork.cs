namespace Keyway.JsonRpc;

/// <summary>
/// Collects the work that the <see cref="ReadingLoop"/> finds, which is handlers to start and calls to resume, and
/// gives it to the thread pool in one piece. Only the reading task uses this class.
/// </summary>
internal sealed class ReadyWork(Outbox outbox)
{
    // The most frames that are read before the collected work is started. The number is small, so that the peer can
    // work on the first answers while we run the next group. With larger groups, each end would sit idle while the
    // other works.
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
            // The current thread is preferred, because it is about to be free and has the messages in its processor's
            // cache.
            ThreadPool.UnsafeQueueUserWorkItem(_work, preferLocal: true);
            _work = null;
        }
    }
}
