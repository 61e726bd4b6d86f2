using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Keyway.Nats;

namespace Keyway.Tool.Queue;

/// <summary>Prints dead letters: a list of them, or all of one.</summary>
internal static class LetterPrinter
{
    /// <summary>Prints a line for each letter. No letter's content is kept.</summary>
    public static async Task PrintListAsync(IAsyncEnumerable<DeadLetter> letters, bool asJson)
    {
        if (!asJson)
        {
            await PrintTableAsync(letters);
            return;
        }

        await foreach (DeadLetter letter in letters)
        {
            JsonLine.Print(new Summary(letter));
        }
    }

    public static void PrintJson(DeadLetter letter) => JsonLine.Print(new Details(letter));

    public static void PrintRaw(DeadLetter letter)
    {
        using Stream output = Console.OpenStandardOutput();
        output.Write(letter.RawContent.Span);
    }

    public static void PrintText(DeadLetter letter)
    {
        PrintField("Id", $"{letter.Id}");
        PrintField("Time", TimeOf(letter));
        PrintField("Action", letter.Name);
        PrintField("Service", letter.Service ?? "-");
        PrintField("Attempts", $"{letter.Attempts}");
        PrintField("Reason", letter.Reason);
        foreach ((string name, string value) in letter.Headers)
        {
            PrintField("Header", $"{name}: {value}");
        }

        string note = Utf8.IsValid(letter.RawContent.Span) ? "" : ", not UTF-8; --raw gives the exact bytes";
        PrintField("Content", $"{letter.RawContent.Length} bytes{note}");
        Console.WriteLine();
        foreach (string line in Encoding.UTF8.GetString(letter.RawContent.Span).Split('\n'))
        {
            Console.WriteLine(TerminalText.Escape(line));
        }
    }

    private static async Task PrintTableAsync(IAsyncEnumerable<DeadLetter> letters)
    {
        var table = new TextTable("ID", "TIME", "ACTION", "SERVICE", "ATTEMPTS", "REASON");
        await foreach (DeadLetter letter in letters)
        {
            string service = letter.Service ?? "-";
            table.Add($"{letter.Id}", TimeOf(letter), letter.Name, service, $"{letter.Attempts}", letter.Reason);
        }

        table.Print(ifEmpty: "No dead letters.");
    }

    private static void PrintField(string name, string value) =>
        Console.WriteLine($"{name + ":", -10}{TerminalText.Escape(value)}");

    private static string TimeOf(DeadLetter letter) =>
        letter.Time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    /// <summary>A letter's JSON in a list.</summary>
    private class Summary(DeadLetter letter)
    {
        public long Id { get; } = letter.Id;
        public DateTime Time { get; } = letter.Time.UtcDateTime;
        public string Action { get; } = letter.Name;
        public string? Service { get; } = letter.Service;
        public int Attempts { get; } = letter.Attempts;
        public string Reason { get; } = letter.Reason;
        public int Size { get; } = letter.RawContent.Length;
    }

    /// <summary>A letter's JSON when it is shown alone.</summary>
    private sealed class Details(DeadLetter letter) : Summary(letter)
    {
        public IReadOnlyDictionary<string, string> Headers { get; } = letter.Headers;
        public string? Content { get; } =
            Utf8.IsValid(letter.RawContent.Span) ? Encoding.UTF8.GetString(letter.RawContent.Span) : null;
        public ReadOnlyMemory<byte> ContentBase64 { get; } = letter.RawContent;
    }
}
