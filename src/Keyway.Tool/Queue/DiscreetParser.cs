using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Keyway.Tool.Queue;

/// <summary>
/// Runs a command line that may hold credentials. The parser's own errors quote each argument that it did not expect,
/// and that may be the password after a misspelt option.
/// </summary>
internal static partial class DiscreetParser
{
    public static async Task<int> RunAsync(Command root, string[] arguments)
    {
        // Otherwise a password that starts with @ would be taken for the name of a file of arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(arguments, configuration);
        if (parsed.Action is not System.CommandLine.Invocation.ParseErrorAction)
        {
            return await parsed.InvokeAsync();
        }

        foreach (ParseError error in parsed.Errors)
        {
            QueueErrors.Print(WithoutValues(error.Message, parsed));
        }

        await Console.Error.WriteLineAsync("For the commands and their options, add --help.");
        return ExitCodes.Failed;
    }

    /// <summary>Whether an argument is only the name of an option, and so can be quoted.</summary>
    [GeneratedRegex(@"\A--[a-z-]+\z")]
    public static partial Regex OptionName();

    private static string WithoutValues(string message, ParseResult parsed)
    {
        IEnumerable<string> values = parsed
            .Tokens.Where(token => token.Type == TokenType.Argument)
            .Select(token => token.Value)
            .Where(value => !OptionName().IsMatch(value))
            .OrderByDescending(value => value.Length);
        foreach (string value in values)
        {
            message = message.Replace($"'{value}'", "(not shown, as it may be a secret)", StringComparison.Ordinal);
        }

        return message;
    }
}
