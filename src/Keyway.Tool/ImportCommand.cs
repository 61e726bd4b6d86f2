using System.CommandLine;
using System.Text;
using Keyway.Tool.Import;

namespace Keyway.Tool;

/// <summary>
/// The command <c>keyway import</c>. It checks the arguments, runs the <see cref="Importer"/>, and prints the warnings
/// and the summary, or else the error.
/// </summary>
internal static class ImportCommand
{
    private static readonly Argument<string> Document = new("FILE")
    {
        Description = "An OpenAPI document, of version 2.0 to 3.2, in JSON or YAML.",
    };
    private static readonly Option<string> Output = new("--output")
    {
        Description = "The folder to write to.",
        HelpName = "DIR",
        Required = true,
    };
    private static readonly Option<string?> Namespace = new("--namespace")
    {
        Description = "The namespace; by default the schema's name with Api after it.",
        HelpName = "NS",
    };
    private static readonly Option<string?> Name = new("--name")
    {
        Description = "The schema's class; by default from the document's title.",
        HelpName = "SCHEMA",
    };
    private static readonly Option<string[]> Include = new("--include")
    {
        Description =
            "Import only the operations whose operationId, path or tag fits. * stands for any text. May be repeated.",
        HelpName = "PATTERN",
    };
    private static readonly Option<bool> JsonContext = new("--json-context")
    {
        Description = "Also write a JsonSerializerContext, which trimming and Native AOT need.",
    };
    private static readonly Option<bool> AllowRemote = new("--allow-remote")
    {
        Description = "Fetch references to HTTP addresses.",
    };

    public static Command Create()
    {
        var command = new Command("import", "Writes an OpenAPI document as a schema in C#, to call or to implement.")
        {
            Document,
            Output,
            Namespace,
            Name,
            Include,
            JsonContext,
            AllowRemote,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        ImportOptions options = ReadOptions(parsed);
        var report = new ImportReport();
        try
        {
            Check(options);
            string summary = Importer.Run(options, report);
            ImportReport.ClearProgress();
            PrintWarnings(report);
            Console.WriteLine(summary);
            return 0;
        }
        catch (Exception exception) when (UserCanMend(exception.GetBaseException()))
        {
            ImportReport.ClearProgress();
            PrintError(exception.GetBaseException().Message, options.File);
            return 1;
        }
    }

    private static ImportOptions ReadOptions(ParseResult parsed)
    {
        return new ImportOptions(
            File: parsed.GetValue(Document)!,
            Output: parsed.GetValue(Output)!,
            Namespace: parsed.GetValue(Namespace),
            Name: parsed.GetValue(Name),
            Include: parsed.GetValue(Include) ?? [],
            JsonContext: parsed.GetValue(JsonContext),
            AllowRemote: parsed.GetValue(AllowRemote)
        );
    }

    private static void Check(ImportOptions options)
    {
        if (options.Namespace is { } namespaceName && !namespaceName.Split('.').All(CSharpNames.IsIdentifier))
        {
            throw new ToolException($"--namespace {namespaceName} is no C# namespace.");
        }

        if (options.Name is { } name && !CanNameSchema(name))
        {
            throw new ToolException(
                $"--name {name} cannot be the schema's class. "
                    + "Give a C# name, such as Petstore, that no common type has."
            );
        }

        if (string.IsNullOrWhiteSpace(options.Output))
        {
            throw new ToolException("--output needs a folder.");
        }
    }

    private static bool CanNameSchema(string name)
    {
        // The compiler warns of a type whose name is all in lower case, because the name may become a keyword.
        bool looksLikeKeyword = name.All(char.IsAsciiLetterLower);
        return CSharpNames.IsIdentifier(name) && !looksLikeKeyword && !ReservedNames.IsReservedForTypes(name);
    }

    /// <summary>Whether the fault lies in the input or the file system. Any other exception is a bug of ours.</summary>
    private static bool UserCanMend(Exception exception)
    {
        if (exception is InvalidOperationException)
        {
            // System.Text.Json decodes a string only when it is asked for, and reports a broken one in this way.
            return exception.Source is "System.Text.Json" or "System.Text.Json.Rethrowable";
        }

        return exception is ToolException or IOException or UnauthorizedAccessException;
    }

    private static void PrintWarnings(ImportReport report)
    {
        var lines = new StringBuilder();
        foreach (string warning in report.Warnings)
        {
            lines.Append("keyway: warning: ").AppendLine(SafeLine(warning));
        }

        Console.Error.Write(lines.ToString());
    }

    private static void PrintError(string message, string documentFile)
    {
        // A message may start with a place in the main document, such as #/paths. Putting the file's name before that
        // place gives api.yaml#/paths.
        string located = message.StartsWith('#') ? documentFile + message : message;
        Console.Error.WriteLine($"keyway: error: {SafeLine(located)}");
    }

    /// <summary>
    /// Makes a message safe to print, and cuts it at 2,000 characters. It may quote the document, whose control
    /// characters must not break the line or move the terminal's cursor.
    /// </summary>
    private static string SafeLine(string message)
    {
        // ErrorText.Tame escapes the control characters, but it also cuts a text at 200 characters. So it gets the
        // message in shorter pieces.
        const int PieceLength = 100;
        const int MostPieces = 20;
        IEnumerable<char[]> pieces = message.Chunk(PieceLength).Take(MostPieces);
        return string.Concat(pieces.Select(piece => ErrorText.Tame(new string(piece))));
    }
}
