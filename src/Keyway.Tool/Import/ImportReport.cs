namespace Keyway.Tool.Import;

/// <summary>Collects the warnings of an import, and shows its progress on a terminal.</summary>
internal sealed class ImportReport
{
    private readonly List<string> _warnings = [];
    private readonly HashSet<string> _seen = [];

    /// <summary>The warnings in the order in which they arose, each once.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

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
        string warning = $"{place}: {text}";
        if (_seen.Add(warning))
        {
            _warnings.Add(warning);
        }
    }

    public void LeaveOut(Operation operation, string reason)
    {
        OperationsLeftOut++;
        Warn(operation.Node, $"The operation is left out, because {reason}.");
    }
}
