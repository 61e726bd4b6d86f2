using System.Numerics;
using System.Runtime.InteropServices;

namespace Keyway;

/// <summary>
/// A fixed table looked up by UTF-8 bytes, with no string made. Senders cannot add keys, so a cheap hash is safe.
/// </summary>
internal sealed class Utf8Table<TValue>
    where TValue : class
{
    private readonly (byte[]? Key, TValue Value)[] _slots;

    public Utf8Table(IEnumerable<(byte[] Key, TValue Value)> entries)
    {
        var all = entries.ToArray();
        _slots = new (byte[]?, TValue)[BitOperations.RoundUpToPowerOf2((uint)all.Length * 4 + 1)];
        foreach (var entry in all)
        {
            ref var slot = ref Slot(entry.Key);
            slot = slot.Key is null ? entry : slot;
        }
    }

    public TValue? Find(ReadOnlySpan<byte> key) => Slot(key).Value;

    private ref (byte[]? Key, TValue Value) Slot(ReadOnlySpan<byte> key)
    {
        for (uint i = Hash(key); ; i++)
        {
            ref var slot = ref _slots[i & (_slots.Length - 1)];
            if (slot.Key is null || key.SequenceEqual(slot.Key))
            {
                return ref slot;
            }
        }
    }

    private static uint Hash(ReadOnlySpan<byte> key)
    {
        const ulong Mix = 0x9E3779B97F4A7C15;
        ulong hash = (ulong)key.Length;
        if (key.Length < sizeof(ulong))
        {
            foreach (byte b in key)
            {
                hash = (hash << 8) | b;
            }
        }
        else
        {
            for (int i = 0; i < key.Length; i += sizeof(ulong))
            {
                hash = (hash * Mix) ^ MemoryMarshal.Read<ulong>(key[Math.Min(i, key.Length - sizeof(ulong))..]);
            }
        }

        return (uint)(((hash ^ (hash >> 32)) * Mix) >> 32);
    }
}
