using System.CommandLine;
using System.Reflection;
using DiffPlex.Renderer;
using Keyway.Tool.Describing;
using Keyway.Tool.Loading;
using Keyway.Tool.OpenApi;
using Keyway.Tool.TypeScript;

namespace Keyway.Tool;

/// <summary>keyway export.</summary>
internal static class ExportCommand
{
    private static readonly Argument<string> Project = new("PROJECT")
    {
        Description = "A project file, a folder that holds one, or a built assembly.",
    };
    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "What to write.",
        Required = true,
    }.AcceptOnlyFromAmong("typescript", "openapi", "mermaid");
    private static readonly Option<string?> Schema = new("--schema")
    {
        Description = "The schema's class, if there are several.",
        HelpName = "NAME",
    };
    private static readonly Option<string?> Output = new("--output")
    {
        Description = "The file to write, in place of standard output.",
        HelpName = "FILE",
    };
    private static readonly Option<bool> Check = new("--check")
    {
        Description = "Write nothing. If the output file is stale, show the difference and exit with 1.",
    };
    private static readonly Option<string> Server = new("--server")
    {
        Description = "OpenAPI: where the schema is mapped.",
        HelpName = "URL",
        DefaultValueFactory = _ => "/",
    };
    private static readonly Option<string> Fields = new("--message-fields")
    {
        Description = "TypeScript: the two fields of a Message.",
        HelpName = "NAME,CONTENT",
        DefaultValueFactory = _ => "name,content",
    };

    public static Command Create()
    {
        var command = new Command(
            "export",
            "Writes a schema as TypeScript, OpenAPI 3.1 or a Mermaid diagram. It runs none of the application."
        )
        {
            Project,
            Format,
            Schema,
            Output,
            Check,
            Server,
            Fields,
        };
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                try
                {
                    return await RunAsync(parsed, cancellationToken);
                }
                catch (Exception exception)
                    when (exception
                            is ToolException
                                or IOException
                                or UnauthorizedAccessException
                                or InvalidOperationException
                                or TypeLoadException
                                or TypeInitializationException
                                or MissingMemberException
                    )
                {
                    await Console.Error.WriteLineAsync(
                        $"keyway: error: {exception.Message} {(exception as TypeInitializationException)?.InnerException?.Message}".TrimEnd()
                    );
                    return 1;
                }
            }
        );
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        string? output = parsed.GetValue(Output);
        if (parsed.GetValue(Check) && output is null)
        {
            throw new ToolException("--check needs the file to compare with. Give it with --output.");
        }

        if (
            parsed.GetValue(Fields)!.Split(',') is not [{ Length: > 0 } nameField, { Length: > 0 } contentField]
            || nameField == contentField
        )
        {
            throw new ToolException("--message-fields takes two different names, such as method,arg.");
        }

        Assembly assembly = UserAssemblies.Load(
            await ProjectBuilder.AssemblyOfAsync(parsed.GetValue(Project)!, cancellationToken)
        );
        string format = parsed.GetValue(Format)!;
        SchemaDescription schema = SchemaDescriber.Describe(
            SchemaFinder.Find(assembly, parsed.GetValue(Schema)),
            onlyPlain: format == "typescript"
        );
        string text = format switch
        {
            "typescript" => new TypeScriptWriter(schema, nameField, contentField).Write(),
            "openapi" => await new OpenApiWriter(schema).WriteAsync(parsed.GetValue(Server)!, cancellationToken),
            _ => MermaidWriter.Write(schema),
        };
        foreach (string warning in format == "mermaid" ? [] : schema.Warnings)
        {
            await Console.Error.WriteLineAsync($"keyway: warning: {warning}");
        }

        return await DeliverAsync(
            text.ReplaceLineEndings("\n").TrimEnd() + "\n",
            output,
            parsed.GetValue(Check),
            cancellationToken
        );
    }

    private static async Task<int> DeliverAsync(
        string text,
        string? output,
        bool onlyCheck,
        CancellationToken cancellationToken
    )
    {
        if (output is null)
        {
            await Console.Out.WriteAsync(text);
            return 0;
        }

        // Git may have changed the line ends. A file that is current keeps its time, so that watchers stay quiet.
        string? existing = File.Exists(output)
            ? (await File.ReadAllTextAsync(output, cancellationToken)).ReplaceLineEndings("\n")
            : null;
        if (existing == text)
        {
            return 0;
        }

        if (onlyCheck)
        {
            await Console.Out.WriteAsync(
                existing is null
                    ? ""
                    : UnidiffRenderer.GenerateUnidiff(existing, text, output, "the schema", ignoreWhitespace: false)
            );
            throw new ToolException(
                $"{output} {(existing is null ? "does not exist" : "is stale")}. Run the same command without --check."
            );
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(output))!);
        await File.WriteAllTextAsync(output, text, CancellationToken.None);
        return 0;
    }
}
