namespace Keyway;

/// <summary>Finds the action that a mistyped name most likely meant.</summary>
internal static class NearestName
{
    /// <summary>
    /// Gives the action's name that takes the fewest edits to reach, ignoring case. A name that would need more than
    /// half of its characters edited is never suggested.
    /// </summary>
    public static string? Find(string mistyped, IReadOnlyList<ActionInfo> actions)
    {
        string? nearest = null;
        int fewestEdits = int.MaxValue;
        foreach (ActionInfo action in actions)
        {
            int halfOfName = (action.Name.Length + 1) / 2;
            int allowedEdits = Math.Min(fewestEdits - 1, halfOfName);

            // Each character of difference in length takes one edit. Testing that first makes a huge name cost nothing.
            if (Math.Abs(mistyped.Length - action.Name.Length) > allowedEdits)
            {
                continue;
            }

            int edits = CountEdits(mistyped, action.Name);
            if (edits <= allowedEdits)
            {
                nearest = action.Name;
                fewestEdits = edits;
            }
        }

        return nearest;
    }

    /// <summary>The Levenshtein distance: how many characters must be inserted, deleted or replaced.</summary>
    private static int CountEdits(string from, string to)
    {
        // Item n of a row holds the edits from what has been read of "from" to the first n characters of "to".
        int[] previousRow = [.. Enumerable.Range(0, to.Length + 1)];
        int[] row = new int[to.Length + 1];
        foreach (char c in from)
        {
            row[0] = previousRow[0] + 1;
            for (int n = 1; n <= to.Length; n++)
            {
                bool isSame = char.ToUpperInvariant(c) == char.ToUpperInvariant(to[n - 1]);
                int byReplacing = previousRow[n - 1] + (isSame ? 0 : 1);
                int byDeleting = previousRow[n] + 1;
                int byInserting = row[n - 1] + 1;
                row[n] = Math.Min(byReplacing, Math.Min(byDeleting, byInserting));
            }

            (previousRow, row) = (row, previousRow);
        }

        return previousRow[to.Length];
    }
}
