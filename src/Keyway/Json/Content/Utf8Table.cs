using System.Numerics;
using System.Runtime.InteropServices;

namespace Keyway;

/// <summary>
/// A fixed hash table whose keys are UTF-8 bytes, so that the name in a message is looked up with no string made.
/// Senders cannot add keys, so a cheap hash is safe.
/// </summary>
internal sealed class Utf8Table<TValue>
    where TValue : class
{
    // Most slots stay empty, so a search soon meets its key or an empty slot.
    private const int SlotsPerEntry = 4;

    // The length is a power of two. An empty slot has a null key and a null value.
    private readonly Slot[] _slots;

    /// <summary>Creates the table. Of several entries with the same key, the first is kept.</summary>
    public Utf8Table(IEnumerable<(byte[] Key, TValue Value)> entries)
    {
        (byte[] Key, TValue Value)[] allEntries = [.. entries];
        uint leastSlots = ((uint)allEntries.Length * SlotsPerEntry) + 1;
        _slots = new Slot[BitOperations.RoundUpToPowerOf2(leastSlots)];
        foreach ((byte[] key, TValue value) in allEntries)
        {
            ref Slot slot = ref SlotFor(key);
            if (slot.Key is null)
            {
                slot = new Slot(key, value);
            }
        }
    }

    /// <summary>Gives the value for a key, or null if the table lacks the key.</summary>
    public TValue? Find(ReadOnlySpan<byte> key) => SlotFor(key).Value;

    /// <summary>Gives the slot that holds a key, or else the empty slot where the key would go.</summary>
    private ref Slot SlotFor(ReadOnlySpan<byte> key)
    {
        uint position = Hash(key);
        while (true)
        {
            // The length is a power of two, so the mask wraps the position around. The loop ends, because some slots
            // are always empty.
            ref Slot slot = ref _slots[position & (_slots.Length - 1)];
            if (slot.Key is null || key.SequenceEqual(slot.Key))
            {
                return ref slot;
            }

            position++;
        }
    }

    private static uint Hash(ReadOnlySpan<byte> key)
    {
        // This is 2^64 divided by the golden ratio. Multiplying by it spreads each bit over the higher bits.
        const ulong Mix = 0x9E3779B97F4A7C15;
        ulong hash = (ulong)key.Length;
        if (key.Length < sizeof(ulong))
        {
            foreach (byte next in key)
            {
                hash = (hash << 8) | next;
            }
        }
        else
        {
            // The key is read eight bytes at a time. The last read steps back, so that it ends where the key ends.
            int lastOffset = key.Length - sizeof(ulong);
            for (int offset = 0; offset < key.Length; offset += sizeof(ulong))
            {
                hash = (hash * Mix) ^ MemoryMarshal.Read<ulong>(key[Math.Min(offset, lastOffset)..]);
            }
        }

        ulong folded = hash ^ (hash >> 32);
        return (uint)((folded * Mix) >> 32);
    }

    private readonly record struct Slot(byte[]? Key, TValue? Value);
}
