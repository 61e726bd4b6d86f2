namespace Keyway.Tool.Import;

/// <summary>
/// Sorts the nodes of a graph into classes of equal nodes. Two nodes are equal if they have the same key and refer to
/// equal nodes, in the same order. Comparing them pair by pair would never end on a cycle. So all nodes with one key
/// start in one class, and classes are split until no class has members that refer to different classes.
/// </summary>
internal static class GraphPartition
{
    /// <summary>Gives each node the number of its class.</summary>
    /// <param name="keys">For each node, what the node is apart from its references.</param>
    /// <param name="references">For each node, the indexes of the nodes that it refers to.</param>
    public static int[] Classify<TKey>(IEnumerable<TKey> keys, int[][] references)
        where TKey : notnull
    {
        int[] classes = NumberEqualKeys(keys);
        while (true)
        {
            int[] finer = Split(classes, references);
            if (finer.SequenceEqual(classes))
            {
                return classes;
            }

            classes = finer;
        }
    }

    /// <summary>Keeps two nodes in one class only if the nodes that they refer to are in the same classes.</summary>
    private static int[] Split(int[] classes, int[][] references)
    {
        return NumberEqualKeys(references.Select(OwnAndReferencedClasses));

        string OwnAndReferencedClasses(int[] targets, int node)
        {
            string targetClasses = string.Join(',', targets.Select(target => classes[target]));
            return $"{classes[node]}:{targetClasses}";
        }
    }

    /// <summary>Numbers keys in the order in which they first appear: a, b, a, c gives 0, 1, 0, 2.</summary>
    private static int[] NumberEqualKeys<TKey>(IEnumerable<TKey> keys)
        where TKey : notnull
    {
        Dictionary<TKey, int> numberOfKey = [];
        List<int> numbers = [];
        foreach (TKey key in keys)
        {
            numberOfKey.TryAdd(key, numberOfKey.Count);
            numbers.Add(numberOfKey[key]);
        }

        return [.. numbers];
    }
}
