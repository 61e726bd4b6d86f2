namespace Keyway.Tool.Import;

/// <summary>Collects the warnings of an import, and shows its progress on a terminal.</summary>
internal sealed class ImportReport
{
    private const int MostOtherPlacesShown = 2;

    private readonly OrderedDictionary<string, List<string>> _placesByText = [];
    private readonly HashSet<(string Place, string Text)> _seen = [];

    /// <summary>The warnings in the order in which they arose. Equal warnings are folded into one with a count.</summary>
    public IReadOnlyList<string> Warnings => [.. _placesByText.Select(warning => Fold(warning.Key, warning.Value))];

    public int OperationsLeftOut { get; private set; }

    /// <summary>Shows the current stage on a terminal, in place of the stage before.</summary>
    public static void ShowProgress(string stage)
    {
        if (!Console.IsErrorRedirected)
        {
            Console.Error.Write($"\r{stage, -60}\r");
        }
    }

    public static void ClearProgress() => ShowProgress("");

    public void Warn(DocumentNode node, string text) => Warn(node.Place, text);

    public void Warn(string place, string text)
    {
        if (_seen.Add((place, text)))
        {
            _placesByText.TryAdd(text, []);
            _placesByText[text].Add(place);
        }
    }

    public void LeaveOut(Operation operation, string reason)
    {
        OperationsLeftOut++;
        Warn(operation.Node, $"The operation is left out, because {reason}.");
    }

    private static string Fold(string text, List<string> places)
    {
        if (places is [var only])
        {
            return $"{only}: {text}";
        }

        string others = string.Join(", ", places.Skip(1).Take(MostOtherPlacesShown));
        string more = places.Count > MostOtherPlacesShown + 1 ? ", ..." : "";
        return $"{places[0]}: {text} ({places.Count} times; also at {others}{more})";
    }
}
