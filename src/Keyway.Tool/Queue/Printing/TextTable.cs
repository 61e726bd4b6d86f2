namespace Keyway.Tool.Queue;

/// <summary>Prints rows in aligned columns. Every cell is made safe for a terminal.</summary>
internal sealed class TextTable(params string[] headings)
{
    // One long name must not push every other row off the screen.
    private const int MostPadding = 48;

    private readonly List<string[]> _rows = [];

    public void Add(params string[] cells) => _rows.Add([.. cells.Select(TerminalText.Escape)]);

    public void Print(string ifEmpty)
    {
        if (_rows.Count == 0)
        {
            Console.WriteLine(ifEmpty);
            return;
        }

        int[] widths = [.. headings.Select((_, column) => WidthOf(column))];
        foreach (string[] row in _rows.Prepend(headings))
        {
            IEnumerable<string> cells = row.Select((cell, column) => cell.PadRight(widths[column]));
            Console.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    private int WidthOf(int column) => Math.Min(_rows.Prepend(headings).Max(row => row[column].Length), MostPadding);
}
