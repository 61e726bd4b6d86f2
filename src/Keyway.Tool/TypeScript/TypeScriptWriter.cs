using System.Text.Json;
using Keyway.Http;
using Keyway.Shared;
using Keyway.Tool.Describing;
using static Keyway.Tool.TypeScript.Spelling;

namespace Keyway.Tool.TypeScript;

/// <summary>Writes one file: the schema's types and tables, and then the client, which is the same for every schema.</summary>
internal sealed class TypeScriptWriter(SchemaDescription schema, string nameField, string contentField)
{
    private readonly Spelling _spelling = new(CarriedMessage(nameField, contentField));
    private readonly bool _rootCollides = schema
        .Actions.Where(action => action.Info.Path is null)
        .Select(action => action.Info.Method)
        .Intersect(schema.Actions.Select(action => action.Info.Path))
        .Any();

    public string Write() =>
        string.Join(
            "\n\n",
            (string[])
                [
                    $"// The schema {schema.Type.Name}, written by keyway export. Do not edit.",
                    .. schema.Definitions.Select(Define),
                    $"{Doc(schema.Summary, "")}export interface Schema {Tree(EntryType, ";", withDocs: true)}",
                    $"/** The links of each action, ready to pass to `send`. */\nexport const schema = {Tree(EntryValue, ",", withDocs: false)} as const;",
                    Table("interface Contents", ";", action =>
                        action.Content is null
                            ? $"{{ {Key(contentField)}?: undefined }}"
                            : $"{{ {Key(contentField)}: {_spelling.Of(action.Content)} }}"
                    ),
                    Table("interface Results", ";", Result),
                    Messages(),
                    Client(),
                    $"const separator: string = {Text(schema.Separator)};",
                    Table("const routes: Record<string, Route> =", ",", Route) + ";",
                    new StreamReader(
                        typeof(TypeScriptWriter).Assembly.GetManifestResourceStream("client.ts")!
                    ).ReadToEnd(),
                ]
        );

    // Messages inside results always have the default fields.
    private static string CarriedMessage(string name, string content) =>
        (name, content) is ("name", "content") ? "Message" : "CarriedMessage";

    private string Define(Definition definition) =>
        Doc(definition.Summary, "")
        + (
            definition.Body is Shape.Object { Members: not [] }
                ? $"export interface {definition.Name} {_spelling.Of(definition.Body)}"
                : $"export type {definition.Name} = {_spelling.Of(definition.Body)};{Constants(definition)}"
        );

    // As in one of TypeScript's own enums, a number also leads back to its name.
    private static string Constants(Definition definition)
    {
        if (definition.Body is not Shape.Enum { Info: var values })
        {
            return "";
        }

        IEnumerable<string> names = values
            .Members.Where(_ => values is { IsNumbered: true, IsClosed: true })
            .DistinctBy(member => member.Json.GetRawText())
            .Select(member => $"{Text(member.Json.GetRawText())}: {Text(member.Name)}");
        return $"\nexport const {definition.Name} = {Braces(values.Members.Select(member => $"{Key(member.Name)}: {Value(member.Json)}").Concat(names), ",", indent: "")} as const;";
    }

    // JSON may leave a member out that a route cannot.
    private string Content(ActionDescription action) =>
        _spelling.Of(action.Content!) is var type
        && action
            .Http.Values.Where(value => value is { Place: Place.Route, Property.IsRequired: false })
            .Select(value => Text(value.Field))
            .ToArray()
            is not []
                and var fields
        && action.Content is Shape.Named
            ? $"{type} & Required<Pick<{type}, {Either(fields)}>>"
            : type;

    private string Result(ActionDescription action) =>
        action.Result is null ? "void"
        : action.Info.ItemType is null ? _spelling.Of(action.Result)
        : $"AsyncIterable<{_spelling.Of(action.Result)}>";

    /// <summary>Path, then method. A root action stands beside the paths, unless one has its name.</summary>
    private string Tree(Func<ActionDescription, IEnumerable<string>> members, string end, bool withDocs)
    {
        return $"{{\n{string.Concat(schema.Actions.GroupBy(action => action.Info.Path ?? (_rootCollides ? "" : null)).Select(path => path.Key is null
            ? Entries(path, "  ")
            : $"  {Key(path.Key)}: {{\n{Entries(path, "    ")}  }}{end}\n"))}}}";

        string Entries(IEnumerable<ActionDescription> actions, string indent) =>
            string.Concat(
                actions.Select(action =>
                    (
                        withDocs
                            ? Doc(action.Summary, indent, action.Info.Attributes.OfType<ObsoleteAttribute>().Any())
                            : ""
                    ) + $"{indent}{Key(action.Info.Method)}: {Braces(members(action), end, indent)}{end}\n"
                )
            );
    }

    private static string Braces(IEnumerable<string> members, string end, string? indent = null) =>
        members.ToArray() switch
        {
            [] => "{}",
            var all when indent is null || all.Sum(member => member.Length) < 80 =>
                $"{{ {string.Join(end + " ", all)} }}",
            var all => $"{{\n{string.Concat(all.Select(member => $"{indent}  {member}{end}\n"))}{indent}}}",
        };

    private IEnumerable<string> EntryType(ActionDescription action) =>
        [
            $"result: {Result(action)}",
            .. action.Content is null ? [] : new[] { $"content: {Content(action)}" },
            .. Links(action, ";"),
            .. action.Failures.Length == 0
                ? []
                : new[]
                {
                    "failure: "
                        + Either(
                            action.Failures.Select(failure =>
                                $"{{ code: {Text(failure.Declared.Code)}{(failure.Details is null ? "" : $"; details: {_spelling.Of(failure.Details)}")} }}"
                            )
                        ),
                },
        ];

    private IEnumerable<string> EntryValue(ActionDescription action) => Links(action, ",");

    private static IEnumerable<string> Links(ActionDescription action, string end)
    {
        ILookup<bool, Link> byDefault = action.Links.ToLookup(link => link.Name == "Next");
        return byDefault[true]
            .Select(link => $"action: {Target(link)}")
            .Concat(
                !byDefault.Contains(false)
                    ? []
                    :
                    [
                        $"links: {Braces(byDefault[false].Select(link => $"{Key(JsonNamingPolicy.CamelCase.ConvertName(link.Name))}: {Target(link)}"), end)}",
                    ]
            );

        string Target(Link link) =>
            Braces(
                [
                    .. link.Target.Path is { } path ? new[] { $"path: {Text(path)}" } : [],
                    $"method: {Text(link.Target.Method)}",
                ],
                end
            );
    }

    // One level, keyed by the whole name: only so does the compiler see that a message and its handler agree.
    private string Table(string header, string end, Func<ActionDescription, string> value) =>
        $"{header} {{\n{string.Concat(schema.Actions.Select(action => $"  {Key(action.Info.Name)}: {value(action)}{end}\n"))}}}";

    private string Messages()
    {
        string carried =
            CarriedMessage(nameField, contentField) == "Message"
                ? ""
                : $$"""


                    /** A message as a result carries it. */
                    export type CarriedMessage<K extends Name = Name> = { [P in K]: { name: P; content: Contents[P][{{Text(
                        contentField
                    )}}] } }[K];
                    """;
        return $$"""
            /** The name of an action. */
            export type Name = keyof Results;

            /** An action's name together with its content. */
            export type Message<K extends Name = Name> = { [P in K]: { {{Key(
                nameField
            )}}: P } & Contents[P] }[K];{{carried}}

            /** A handler for every action. */
            export type Handlers = { [P in Name]: (content: Contents[P][{{Text(contentField)}}]) => Results[P] };

            /** Calls the handler that a message names. */
            export function dispatch<K extends Name>(handlers: Handlers, message: Message<K>): Results[K] {
              {{(
                schema.Actions.Length == 0
                    ? "throw new TypeError(`There is no action for ${String([handlers, message])}.`);"
                    : $"const handler: Handlers[K] = handlers[message{Access(nameField)}];\n  return handler(message{Access(contentField)});"
            )}}
            }
            """;

        static string Access(string field) => Key(field) == field ? "." + field : $"[{Text(field)}]";
    }

    // The second overload of send would do for all, but a tuple of arguments costs the compiler twice as much for each call.
    // It takes messages too: with a third overload, a missing content would be reported as a bad message.
    private string Client()
    {
        string[] paths =
        [
            .. schema.Actions.Select(action => action.Info.Path).OfType<string>().Distinct().Select(Text),
        ];
        string root = _rootCollides ? "Schema[\"\"]" : $"Omit<Schema, {Either(paths)}>";
        var (parameters, path, group) =
            paths is [] ? ("", "path?: undefined", "Schema")
            : schema.Actions.All(action => action.Info.Path is not null)
                ? ("P extends keyof Schema = never, ", "path: P", "Schema[P]")
            : (
                $"P extends {Either(paths)} | undefined = undefined, ",
                "path?: P",
                $"(P extends keyof Schema ? Schema[P] : {root})"
            );
        parameters += $"M extends keyof {group} = never";
        string target = $"{{ {path}; method: M; signal?: Signal }}",
            entry = $"{group}[M]",
            message = $"{CarriedMessage(nameField, contentField)}<K>";
        return $$"""
            /** Calls the schema over HTTP. A stream comes as an async iterable, and any other result as a promise. */
            export interface Client {
              /** Calls an action with its content. */
              send<{{parameters}}>(action: {{target}}, content: {{entry}}["content" & keyof {{entry}}]): Outcome<{{entry}}>;
              /** Calls an action that takes no content, or sends a message, such as one that a result carries. */
              send<{{parameters}}, K extends Name = never>(action: {{target}} | {{message}} | ({{message}} & { signal?: Signal }), ...content: Args<{{entry}}>): Outcome<{{entry}} | { result: Results[K] }>;
              /** Gives an error as one of the failures that the action declares, if it is one. */
              failureOf<{{parameters}}>(action: {{target}}, error: unknown): ({{entry}} extends { failure: infer F } ? F & KeywayError : never) | undefined;
            }
            """;
    }

    private static string Route(ActionDescription action)
    {
        HttpBinding http = action.Http;
        IEnumerable<string> segments = http.Route.Segments.Select(segment =>
            segment is [{ IsParameter: false } only] ? Text(only.Text) : $"[{string.Join(", ", segment.Select(Part))}]"
        );
        IEnumerable<string> values = http.Values.Select(value =>
            $"[{Text(value.Place.ToString().ToLowerInvariant())}, {Text(value.Name)}, {(value.Property is null ? "null" : Text(value.Field))}{(value.MarksEmptyList ? ", true" : "")}]"
        );
        return Braces(
            new[]
            {
                $"verb: {Text(http.Route.Verb)}",
                $"path: [{string.Join(", ", segments)}]",
                http.Values.Length > 0 ? $"values: [{string.Join(", ", values)}]" : null,
                http.RestIsBody ? "body: true" : null,
                action.Info.ItemType is not null ? "stream: true" : null,
                action.Failures.Length > 0
                    ? $"failures: [{string.Join(", ", action.Failures.Select(failure => Text(failure.Declared.Code)))}]"
                    : null,
            }.OfType<string>(),
            ","
        );

        static string Part(RoutePart part) => part.IsParameter ? $"{{ value: {Text(part.Text)} }}" : Text(part.Text);
    }
}
