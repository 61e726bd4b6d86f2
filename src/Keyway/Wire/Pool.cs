using System.Collections.Concurrent;

namespace Keyway;

/// <summary>
/// Keeps spare objects for reuse. Each thread keeps a few for itself, which needs no synchronization. The rest go to a
/// shared queue, so the pool also works where one thread takes objects and another gives them back.
/// </summary>
internal static class Pool<T>
    where T : class, new()
{
    private const int MaxPerThread = 16;
    private const int MaxShared = 512;

    private static readonly ConcurrentQueue<T> SharedSpares = [];

    // Counted here, because asking the queue for its count is slow.
    private static int s_sharedCount;

    [ThreadStatic]
    private static Stack<T>? t_threadSpares;

    /// <summary>Gives a spare object, or a new one if there is none.</summary>
    public static T Take()
    {
        if (t_threadSpares is { } threadSpares && threadSpares.TryPop(out T? item))
        {
            return item;
        }

        if (SharedSpares.TryDequeue(out item))
        {
            Interlocked.Decrement(ref s_sharedCount);
            return item;
        }

        return new T();
    }

    /// <summary>
    /// Keeps the item for the next taker, unless the pool is full. Nothing may use the item after this.
    /// </summary>
    public static void Give(T item)
    {
        Stack<T> threadSpares = t_threadSpares ??= new Stack<T>(MaxPerThread);
        if (threadSpares.Count < MaxPerThread)
        {
            threadSpares.Push(item);
        }
        else if (Volatile.Read(ref s_sharedCount) < MaxShared)
        {
            Interlocked.Increment(ref s_sharedCount);
            SharedSpares.Enqueue(item);
        }
    }
}
