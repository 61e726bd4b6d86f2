using System.Collections.Concurrent;

namespace Keyway;

/// <summary>
/// Spare objects. Each thread keeps a few, which costs no synchronization; a shared queue evens out what one thread
/// takes and another gives back.
/// </summary>
internal static class Pool<T>
    where T : class, new()
{
    private const int PerThread = 16;
    private const int MostShared = 512;

    private static readonly ConcurrentQueue<T> Shared = [];
    private static int s_sharedCount;

    [ThreadStatic]
    private static Stack<T>? t_own;

    public static T Take()
    {
        if (t_own is { } own && own.TryPop(out T? item))
        {
            return item;
        }

        if (!Shared.TryDequeue(out item))
        {
            return new T();
        }

        Interlocked.Decrement(ref s_sharedCount);
        return item;
    }

    /// <summary>Nothing may use the item after this.</summary>
    public static void Give(T item)
    {
        if ((t_own ??= new(PerThread)) is { Count: < PerThread } own)
        {
            own.Push(item);
        }
        else if (Volatile.Read(ref s_sharedCount) < MostShared)
        {
            Interlocked.Increment(ref s_sharedCount);
            Shared.Enqueue(item);
        }
    }
}
