namespace Keyway.Tool.Import;

/// <summary>What an import tells its user as it goes.</summary>
internal sealed class Report
{
    private readonly OrderedDictionary<string, bool> _warnings = [];

    public IEnumerable<string> Warnings => _warnings.Keys;

    public int LeftOut { get; private set; }

    /// <summary>Shows the stage on a terminal, in place of the one before. Empty text clears the line.</summary>
    public static void Progress(string stage)
    {
        if (!Console.IsErrorRedirected)
        {
            Console.Error.Write($"\r{stage, -60}\r");
        }
    }

    public void Warn(string place, string text) => _warnings.TryAdd($"{place}: {text}", true);

    public void Warn(Node node, string text) => Warn(node.Place, text);

    public void LeaveOut(Node operation, string reason)
    {
        LeftOut++;
        Warn(operation, $"The operation is left out, because {reason}.");
    }
}
