namespace Keyway;

/// <summary>Finds the action that a mistyped name most likely meant.</summary>
internal static class NearestName
{
    /// <summary>The name at the least edit distance, ignoring case, provided that at least half of it matches.</summary>
    public static string? Find(string name, IReadOnlyList<ActionInfo> actions)
    {
        string? nearest = null;
        int least = int.MaxValue;
        foreach (ActionInfo action in actions)
        {
            int limit = Math.Min(least - 1, (action.Name.Length + 1) / 2);

            // The difference in length is a lower bound, so a huge name costs nothing.
            if (
                Math.Abs(name.Length - action.Name.Length) <= limit
                && Distance(name, action.Name) is var distance
                && distance <= limit
            )
            {
                (nearest, least) = (action.Name, distance);
            }
        }

        return nearest;
    }

    private static int Distance(string left, string right)
    {
        int[] row = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (char c in left)
        {
            int diagonal = row[0]++;
            for (int i = 1; i < row.Length; i++)
            {
                int replace = diagonal + (char.ToUpperInvariant(c) == char.ToUpperInvariant(right[i - 1]) ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(replace, Math.Min(row[i], row[i - 1]) + 1);
            }
        }

        return row[^1];
    }
}
