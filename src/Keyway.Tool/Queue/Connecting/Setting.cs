using System.CommandLine;

namespace Keyway.Tool.Queue;

/// <summary>
/// An option that an environment variable can stand in for. The variable is not the option's default value, because
/// the help would print that.
/// </summary>
internal sealed class Setting(string name, string variable, string valueName, string description)
{
    public Option<string?> Option { get; } =
        new(name)
        {
            Description = $"{description} [{variable}]",
            HelpName = valueName,
            Recursive = true,
        };

    public bool IsOnCommandLine(ParseResult parsed) => parsed.GetValue(Option) is not null;

    /// <summary>Gives null if the value is absent or empty.</summary>
    public string? Read(ParseResult parsed)
    {
        string? value = parsed.GetValue(Option) ?? Environment.GetEnvironmentVariable(variable);
        return string.IsNullOrEmpty(value) ? null : value;
    }

    /// <summary>Reads the path of a file that must exist.</summary>
    public string? ReadPath(ParseResult parsed)
    {
        string? path = Read(parsed);
        if (path is not null && !File.Exists(path))
        {
            // The path is not quoted, because it may be the secret itself, given in place of its file.
            throw new ToolException($"{this} takes the path of a file, but there is no such file.");
        }

        return path;
    }

    public override string ToString() => $"{name} (or {variable})";
}
