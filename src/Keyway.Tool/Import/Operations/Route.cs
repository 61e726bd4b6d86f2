using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>A key under paths, taken apart. Some documents add a query or a fragment to tell operations apart.</summary>
internal sealed partial class Route
{
    private readonly string _path;

    public Route(string address)
    {
        string[] parts = address.Split('#')[0].Split('?', 2);
        _path = parts[0];
        Query =
        [
            .. (parts.ElementAtOrDefault(1) ?? "")
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Where(pair => !pair.Contains('{', StringComparison.Ordinal))
                .Select(pair => pair.Split('=', 2))
                .Select(pair =>
                    (Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? ""))
                ),
        ];
        Parameters = [.. Parameter().Matches(_path).Select(match => match.Groups[1].Value)];
        Shape = Parameter().Replace(_path, "{}").TrimEnd('/').ToUpperInvariant();

        string plain = Spell(Parameters.Select(_ => "p"));
        Fault =
            plain.Contains("}{", StringComparison.Ordinal) ? "no text stands between two parameters of its path"
            : Uri.UnescapeDataString(Parameter().Replace(_path, "p")).AsSpan().ContainsAny("{}?#")
                ? "its path has a stray brace, ? or #"
            : plain.Split('/')[1..] is var segments
            && (segments.SkipLast(1).Contains("") || segments.Any(segment => segment is "." or ".."))
                ? "a segment of its path is empty, \".\" or \"..\""
            : null;
    }

    public string[] Parameters { get; }

    /// <summary>The fixed values in its query.</summary>
    public (string Name, string Value)[] Query { get; }

    /// <summary>Equal for two paths that a server could not tell apart.</summary>
    public string Shape { get; }

    /// <summary>Why no template can say it, if none can.</summary>
    public string? Fault { get; }

    /// <summary>The template, with these names for its parameters.</summary>
    public string Spell(IEnumerable<string> names) =>
        string.Concat(
            Parameter()
                .Split(_path)
                .Where((_, i) => i % 2 == 0)
                .Select(Uri.UnescapeDataString)
                .Zip(names.Select(name => $"{{{name}}}").Append(""), string.Concat)
        );

    /// <summary>The words of the path, such as Pets By Id, for an operation that has no name.</summary>
    public IEnumerable<string> Words() =>
        Parameter()
            .Split(_path)
            .SelectMany((part, i) => i % 2 == 1 ? ["By", part] : part.Split('/', StringSplitOptions.RemoveEmptyEntries))
            .Where(word => word.Any(char.IsLetterOrDigit))
            .Select(Import.Words.Pascal);

    [GeneratedRegex(@"\{([^{}/]+)\}")]
    private static partial Regex Parameter();
}
