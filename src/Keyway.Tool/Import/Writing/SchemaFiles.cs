using System.Text.RegularExpressions;
using Keyway.Shared;

namespace Keyway.Tool.Import;

/// <summary>Writes a schema's class, its path interfaces and its serializer context.</summary>
internal static partial class SchemaFiles
{
    public static Code Schema(string name, string? summary, string? remarks, string? context) =>
        new Code()
            .Docs(summary)
            .Docs(remarks, "remarks")
            .Line($"[Schema(CaseSensitive = true{(context is null ? "" : $", JsonContext = typeof({context})")})]")
            .Line($"public sealed partial class {name};");

    public static Code Path(string schema, Group group, IEnumerable<Operation> operations)
    {
        Code code = new Code()
            .Docs(group.Docs)
            .Line($"[Path<{schema}>{(group.Path is null ? "" : $"({Code.Literal(group.Path)})")}]")
            .Open($"public interface {group.Interface}");
        foreach (Operation operation in operations)
        {
            Method(code, operation).Gap();
            operation.Links.ForEach(link => code.Line(link.Maker).Gap());
        }

        return code.Close();
    }

    /// <summary>The generator finds the types of members itself, but not those behind a converter.</summary>
    public static Code Context(string name, IEnumerable<Operation> operations, List<Declared> types)
    {
        IEnumerable<Use> listed = types
            .Select(type => new Use(type))
            .Concat(operations.SelectMany(operation => operation.Uses))
            .Concat(types.OfType<UnionType>().SelectMany(union => union.Uses))
            .Concat(
                types
                    .OfType<RecordType>()
                    .SelectMany(record => record.Fields)
                    .Where(field => field.KeepsAbsence)
                    .Select(field => field.Use)
            )
            .Concat(
                types
                    .SelectMany(type => type.Uses)
                    .Concat(operations.SelectMany(operation => operation.Uses))
                    .SelectMany(use => use.Parts())
                    .OfType<Container>()
                    .Select(container => new Use(container))
                    .Where(use => IsAmbiguous(Code.RuntimeType(use)))
            );
        Code code = new Code().Line(
            "[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]"
        );
        foreach (
            string type in listed
                .Select(Code.RuntimeType)
                .DefaultIfEmpty("string")
                .Distinct()
                .Order(StringComparer.Ordinal)
        )
        {
            code.Line(
                $"[JsonSerializable(typeof({type}){(TakenInContext().IsMatch(type) || IsAmbiguous(type) ? $", TypeInfoPropertyName = \"{OwnName(type)}\"" : "")})]"
            );
        }

        return code.Line($"internal sealed partial class {name} : JsonSerializerContext;");
    }

    // The generator would give a list of maps and a map of lists one name.
    private static bool IsAmbiguous(string type) =>
        type.Contains('<', StringComparison.Ordinal) && type.Contains('[', StringComparison.Ordinal);

    private static string OwnName(string type) =>
        string.Concat(
            type.Select(c =>
                c switch
                {
                    '[' => "Array",
                    '>' => "_",
                    '?' => "OrNull",
                    _ => char.IsLetterOrDigit(c) || c == '_' ? c.ToString() : "",
                }
            )
        ) + "_";

    private static Code Method(Code code, Operation operation)
    {
        string? summary = operation.Node["summary"]?.Text,
            description = operation.Node["description"]?.Text;
        code.Docs(summary ?? description ?? operation.Key)
            .Docs(summary is null || summary == description ? null : description, "remarks")
            .Line(operation.Wire is { } wire ? $"[Method({Code.Literal(wire)})]" : null)
            .Line(
                operation.Route is { } route
                    ? $"[Http({string.Join(", ", [Code.Literal(operation.Verb), Code.Literal(route.Spell(RouteNames(operation))), .. operation.Settings])})]"
                    : null
            );
        operation.FormFields.ForEach(field => code.Line(operation.IsWebhook ? null : $"[{field}]"));
        operation.Failures.ForEach(failure =>
            code.Line(
                $"[Failure{(failure.Details is null ? "" : $"<{Code.RuntimeType(failure.Details)}>")}({Code.Literal(failure.Code)}, {failure.Setting})]"
            )
        );
        operation.Links.ForEach(link =>
            code.Line(
                $"[Next<{link.Target.Group.Interface}>(nameof({link.Target.Group.Interface}.{link.Target.Name}Async){(link.Name == "Next" ? "" : $", Name = \"{link.Name}\"")}{(link.From is null ? "" : $", From = {link.From}")})]"
            )
        );

        string returns = operation.Result is null
            ? "Task"
            : $"{(operation.IsStream ? "IAsyncEnumerable" : "Task")}<{Code.Type(operation.Result)}>";
        string name =
            operation.Envelope is not null ? "request"
            : operation.IsWebhook ? "payload"
            : operation.Inputs is [var only]
            && Words.Camel(Words.Identifier(Words.Pascal(only.Wire))) is not "cancellationToken" and var own
                ? own
            : "content";
        return code.Line(operation.Node["deprecated"]?.IsTrue == true ? "[Obsolete]" : null)
            .Line(
                $"{returns} {operation.Name}Async({(operation.Content is null ? "" : $"{Code.Type(operation.Content)} {name}, ")}CancellationToken cancellationToken);"
            );
    }

    // A template's names are never sent, so one that does not lead to its property gives way to the property's.
    private static IEnumerable<string> RouteNames(Operation operation) =>
        operation
            .Inputs.Where(input => input.Place == "path")
            .Select(input =>
                operation.Envelope is null
                    ? PlainName().IsMatch(input.Wire)
                        ? input.Wire
                        : "value"
                    : PlainName().IsMatch(input.Wire) && RouteRules.NamesMatch(input.Wire, input.Name)
                        ? input.Wire
                        : input.Name
            );

    [GeneratedRegex(@"^[\w-]+\z")]
    private static partial Regex PlainName();

    // The context's own members, and the names that its generator gives to arrays and generic types.
    [GeneratedRegex(
        @"^(Default|Options|GetTypeInfo|GeneratedSerializerOptions|Instance\w*|\w+Array|(Nullable|Optional|Dictionary)\w+)\z"
    )]
    private static partial Regex TakenInContext();
}
