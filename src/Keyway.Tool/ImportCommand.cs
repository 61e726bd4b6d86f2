using System.CommandLine;
using Keyway.Tool.Import;

namespace Keyway.Tool;

/// <summary>keyway import.</summary>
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
        var options = new ImportOptions(
            parsed.GetValue(Document)!,
            parsed.GetValue(Output)!,
            parsed.GetValue(Namespace),
            parsed.GetValue(Name),
            parsed.GetValue(Include) ?? [],
            parsed.GetValue(JsonContext),
            parsed.GetValue(AllowRemote)
        );
        var report = new Report();
        try
        {
            Check(options);
            string summary = Importer.Run(options, report);
            Report.Progress("");
            Console.Error.Write(
                string.Concat(
                    report.Warnings.Select(warning => $"keyway: warning: {OneLine(warning)}{Environment.NewLine}")
                )
            );
            Console.WriteLine(summary);
            return 0;
        }
        catch (Exception exception)
            when (exception.GetBaseException()
                    is ToolException
                        or IOException
                        or UnauthorizedAccessException
                        or InvalidOperationException { Source: "System.Text.Json" or "System.Text.Json.Rethrowable" }
            )
        {
            Report.Progress("");
            string message = exception.GetBaseException().Message;
            Console.Error.WriteLine(
                $"keyway: error: {OneLine(message.StartsWith('#') ? options.File + message : message)}"
            );
            return 1;
        }
    }

    private static void Check(ImportOptions options)
    {
        if (options.Namespace is { } space && !space.Split('.').All(Words.IsIdentifier))
        {
            throw new ToolException($"--namespace {space} is no C# namespace.");
        }

        if (
            options.Name is { } name
            && (!Words.IsIdentifier(name) || name.All(char.IsAsciiLetterLower) || TypeNamer.IsReserved(name))
        )
        {
            throw new ToolException(
                $"--name {name} cannot be the schema's class. Give a C# name, such as Petstore, that no common type has."
            );
        }

        if (string.IsNullOrWhiteSpace(options.Output))
        {
            throw new ToolException("--output needs a folder.");
        }
    }

    // A message holds text from the document, which must not move the terminal's cursor.
    private static string OneLine(string text) =>
        string.Concat(text.Chunk(100).Take(20).Select(part => ErrorText.Tame(new string(part))));
}
