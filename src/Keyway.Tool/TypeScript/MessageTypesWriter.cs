using Keyway.Shapes;
using Keyway.Tool.Describing;
using static Keyway.Tool.TypeScript.TypeScriptSyntax;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes what TypeScript code needs to work with messages: the types <c>Name</c>, <c>Message</c> and <c>Handlers</c>,
/// and the function <c>dispatch</c>. They are all derived from two tables, <c>Contents</c> and <c>Results</c>.
/// </summary>
internal sealed class MessageTypesWriter(SchemaDescription schema, TypeScriptTypes types, MessageFields fields)
{
    /// <summary>
    /// Writes each declaration as a section of the file. In the TypeScript below, <c>{ [P in K]: X }[K]</c> is a union
    /// that has one X for each action's name P in K.
    /// </summary>
    public IEnumerable<string> WriteSections()
    {
        string nameField = PropertyName(fields.Name);
        string contentOfP = $"Contents[P][{Quote(fields.Content)}]";

        yield return "interface Contents " + Table(ContentEntry);
        yield return "interface Results " + Table(types.ResultOf);
        yield return """
            /** The name of an action. */
            export type Name = keyof Results;
            """;
        yield return $$"""
            /** An action's name together with its content. */
            export type Message<K extends Name = Name> = { [P in K]: { {{nameField}}: P } & Contents[P] }[K];
            """;

        if (!fields.AreDefault)
        {
            string carried = $"{{ name: P; content: {contentOfP} }}";
            yield return $$"""
                /** A message as a result carries it. */
                export type CarriedMessage<K extends Name = Name> = { [P in K]: {{carried}} }[K];
                """;
        }

        yield return $$"""
            /** A handler for every action. */
            export type Handlers = { [P in Name]: (content: {{contentOfP}}) => Results[P] };
            """;
        yield return $$"""
            /** Calls the handler that a message names. */
            export function dispatch<K extends Name>(handlers: Handlers, message: Message<K>): Results[K] {
            {{DispatchBody()}}
            }
            """;
    }

    // A table has one level, and is keyed by the action's whole name. With a level for the path and another for the
    // method, the TypeScript compiler would not see that a message and its handler agree.
    private string Table(Func<ActionShapes, string> typeOf)
    {
        IEnumerable<string> entries = schema.Actions.Select(action =>
            $"{PropertyName(action.Info.Name)}: {typeOf(action.Shapes)}"
        );
        return MultilineObject(entries, TypeSeparator);
    }

    /// <summary>The part of a message that holds the content, such as <c>{ content: number }</c>.</summary>
    private string ContentEntry(ActionShapes action)
    {
        string field = PropertyName(fields.Content);
        return action.Content is null ? $"{{ {field}?: undefined }}" : $"{{ {field}: {types.Of(action.Content)} }}";
    }

    private string DispatchBody()
    {
        // With no actions a handler has the type never, and a call to it would not compile.
        if (schema.Actions.Length == 0)
        {
            return "  throw new TypeError(`There is no action for ${String([handlers, message])}.`);";
        }

        return $"""
              const handler: Handlers[K] = handlers[message{PropertyAccess(fields.Name)}];
              return handler(message{PropertyAccess(fields.Content)});
            """;
    }
}
