using System.CommandLine;
using System.Reflection;
using Keyway.Tool.Describing;
using Keyway.Tool.Loading;
using Keyway.Tool.OpenApi;
using Keyway.Tool.TypeScript;

namespace Keyway.Tool;

/// <summary>
/// The command <c>keyway export</c>. It builds and loads the user's assembly, finds the schema, describes it, and hands
/// the description to the writer of the chosen format.
/// </summary>
internal static class ExportCommand
{
    private const string TypeScriptFormat = "typescript";
    private const string OpenApiFormat = "openapi";
    private const string MermaidFormat = "mermaid";

    private static readonly Argument<string> Project = new("PROJECT")
    {
        Description = "A project file, a folder that holds one, or a built assembly.",
    };
    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "What to write.",
        Required = true,
    }.AcceptOnlyFromAmong(TypeScriptFormat, OpenApiFormat, MermaidFormat);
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
        command.SetAction(RunAsync);
        return command;
    }

    /// <summary>Runs the command, and gives its exit code.</summary>
    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        try
        {
            await ExportAsync(parsed, cancellationToken);
            return 0;
        }
        catch (Exception exception) when (IsForUserToMend(exception))
        {
            // When a static constructor fails, only the inner exception says why.
            string? cause = (exception as TypeInitializationException)?.InnerException?.Message;
            await Console.Error.WriteLineAsync($"keyway: error: {exception.Message} {cause}".TrimEnd());
            return 1;
        }
    }

    // These come from the user's files or the user's assembly. Any other exception is a bug, and keeps its stack trace.
    private static bool IsForUserToMend(Exception exception) =>
        exception
            is ToolException
                or IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or TypeLoadException
                or TypeInitializationException
                or MissingMemberException;

    private static async Task ExportAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        // The options are checked first, because a build is slow.
        if (parsed.GetValue(Check) && parsed.GetValue(Output) is null)
        {
            throw new ToolException("--check needs the file to compare with. Give it with --output.");
        }

        MessageFields fields = MessageFields.Parse(parsed.GetValue(Fields)!);
        string format = parsed.GetValue(Format)!;

        string assemblyPath = await ProjectBuilder.AssemblyOfAsync(parsed.GetValue(Project)!, cancellationToken);
        Assembly assembly = UserLoadContext.LoadUserAssembly(assemblyPath);
        Type schemaClass = SchemaFinder.Find(assembly, parsed.GetValue(Schema));

        // The TypeScript client handles only "plain HTTP": JSON bodies, and simple values in the URL and headers. So
        // its export leaves out, with a warning, each action that needs more, such as a form, a file or a cookie.
        bool isForTypeScript = format == TypeScriptFormat;
        SchemaDescription schema = SchemaDescriber.Describe(schemaClass, onlyPlainHttp: isForTypeScript);

        string text = format switch
        {
            TypeScriptFormat => TypeScriptWriter.Write(schema, fields),
            OpenApiFormat => await new OpenApiWriter(schema).WriteAsync(parsed.GetValue(Server)!, cancellationToken),
            _ => MermaidWriter.Write(schema),
        };

        // A diagram shows no types and no descriptions, so none of the warnings concerns it.
        if (format != MermaidFormat)
        {
            foreach (string warning in schema.Warnings)
            {
                await Console.Error.WriteLineAsync($"keyway: warning: {warning}");
            }
        }

        await DeliverAsync(text.ReplaceLineEndings("\n").TrimEnd() + "\n", parsed, cancellationToken);
    }

    private static Task DeliverAsync(string text, ParseResult parsed, CancellationToken cancellationToken)
    {
        if (parsed.GetValue(Output) is not { } path)
        {
            return Console.Out.WriteAsync(text);
        }

        return parsed.GetValue(Check)
            ? ExportFile.CheckAsync(path, text, cancellationToken)
            : ExportFile.UpdateAsync(path, text, cancellationToken);
    }
}
