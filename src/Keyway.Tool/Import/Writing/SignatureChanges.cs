using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>
/// Lists the changes between two imports that can break the code which uses them. It compares the C# itself, so it also
/// works for a folder that an earlier release wrote. The importer writes each declaration on one line.
/// </summary>
internal static partial class SignatureChanges
{
    /// <param name="file">The file's path within the output folder.</param>
    /// <param name="before">The text that the last import wrote.</param>
    /// <param name="after">The new text, or null if the file is no longer written.</param>
    public static IEnumerable<string> Between(string file, string before, string? after)
    {
        if (after is null)
        {
            return [$"{Path.GetFileNameWithoutExtension(file)} is gone."];
        }

        string[] former = DeclarationsOf(before);
        string[] current = DeclarationsOf(after);
        return Describe([.. former.Except(current)], [.. current.Except(former)])
            .Select(change => $"{Path.GetFileNameWithoutExtension(file)}: {change}");
    }

    private static IEnumerable<string> Describe(List<string> lost, List<string> gained)
    {
        foreach (string declaration in lost)
        {
            string? successor = gained.Find(candidate => NameOf(candidate) == NameOf(declaration));
            if (successor is null)
            {
                yield return $"`{declaration}` is gone.";
                continue;
            }

            gained.Remove(successor);

            // Code that sets a member goes on building if the member is no longer required.
            if (declaration != "required " + successor)
            {
                yield return $"`{declaration}` is now `{successor}`.";
            }
        }

        foreach (
            string declaration in gained.Where(declaration =>
                declaration.StartsWith("required ", StringComparison.Ordinal)
            )
        )
        {
            yield return $"`{declaration}` is new.";
        }
    }

    private static string[] DeclarationsOf(string code)
    {
        IEnumerable<Match> matches = code.Split('\n')
            .Select(line => Declaration().Match(ParameterAttributes().Replace(line, "")));
        return [.. matches.Where(match => match.Success).Select(match => match.Groups["head"].Value)];
    }

    // A type's own declaration has the same name whether it is a record, a struct or an enum.
    private static string NameOf(string declaration) => Name().Match(declaration).Groups["name"].Value;

    // The validation attributes of a method's content are no part of its signature.
    [GeneratedRegex("""(?<=Async\()\[(?:"(?:\\.|[^"\\])*"|[^\]"])*\] """)]
    private static partial Regex ParameterAttributes();

    // A public type or member up to its body or its bases, a method of an interface, or a member of an enum.
    [GeneratedRegex(
        @"^\s*(?:public (?<head>.+?)(?: \{| =| : |;|\s*$)|(?<head>(?:Task|IAsyncEnumerable)\b.*?\))(?:;| =>)|(?<head>@?\w+ = -?\d+),)"
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<name>\w+)(?:<\w+>)?(?:\(| = |$)")]
    private static partial Regex Name();
}
