using System.Globalization;

namespace Keyway;

/// <summary>The sentences with which <see cref="LogSplitter"/> reports text that is no message.</summary>
internal static class LogFaults
{
    public const string CutShort = "The message is not complete: a quote or a bracket is never closed.";

    public const string StrayText = "A message is a JSON object, but the text here does not start with \"{\".";

    public const string UnclosedArray =
        "The input ends before the array's closing \"]\" was found, so messages may be missing.";

    public static string TooDeep(int maxDepth) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"The message nests deeper than the limit of {maxDepth} levels (MaxDepth)."
        );
}
