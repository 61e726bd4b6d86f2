using Keyway.Tool.Describing;
using static Keyway.Tool.TypeScript.TypeScriptSyntax;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes the interface <c>Client</c>, which makes the TypeScript compiler check each call. In a call such as
/// <c>client.send({ path: "orders", method: "get" }, 7)</c>, the compiler infers the path as P and the method as M. It
/// then finds the content and the result in the action's entry, <c>Schema[P][M]</c>. The helper types <c>Args</c>,
/// <c>Outcome</c> and <c>Signal</c> are in client.ts.
/// </summary>
internal static class ClientInterfaceWriter
{
    /// <param name="schema">The schema.</param>
    /// <param name="messageFields">Decides the type of the messages that can be sent.</param>
    /// <param name="hasRootGroup">
    /// Whether the actions that have no path stand in <c>Schema[""]</c>, and not at the top of <c>Schema</c>.
    /// </param>
    public static string Write(SchemaDescription schema, MessageFields messageFields, bool hasRootGroup)
    {
        PathLookup lookup = ChooseLookup(schema, hasRootGroup);
        string typeParameters = $"{lookup.TypeParameter}M extends keyof {lookup.Group} = never";
        string action = $"{{ {lookup.Field}; method: M; signal?: Signal }}";
        string entry = $"{lookup.Group}[M]";

        // K is the action's name, in a call that passes a whole message.
        string message = $"{messageFields.CarriedMessageType}<K>";

        // For an action that takes no content, `"content" & keyof entry` is TypeScript's type `never`. So such an
        // action cannot use this overload.
        string sendWithContent =
            $"send<{typeParameters}>(action: {action}, content: {entry}[\"content\" & keyof {entry}]): "
            + $"Outcome<{entry}>;";

        // The overload below could serve every call. But its tuple of arguments doubles the work of the TypeScript
        // compiler, so sendWithContent comes first. The overload below also takes messages: if they had a third
        // overload, the compiler would report a missing content as a bad message.
        string sendAnything =
            $"send<{typeParameters}, K extends Name = never>("
            + $"action: {action} | {message} | ({message} & {{ signal?: Signal }}), ...content: Args<{entry}>): "
            + $"Outcome<{entry} | {{ result: Results[K] }}>;";

        string failureOf =
            $"failureOf<{typeParameters}>(action: {action}, error: unknown): "
            + $"({entry} extends {{ failure: infer F }} ? F & KeywayError : never) | undefined;";

        return $$"""
            /** Calls the schema over HTTP. A stream comes as an async iterable, and any other result as a promise. */
            export interface Client {
              /** Calls an action with its content. */
              {{sendWithContent}}
              /** Calls an action that takes no content, or sends a message, such as one that a result carries. */
              {{sendAnything}}
              /** Gives an error as one of the failures that the action declares, if it is one. */
              {{failureOf}}
            }
            """;
    }

    private static PathLookup ChooseLookup(SchemaDescription schema, bool hasRootGroup)
    {
        string[] paths = [.. schema.Actions.Select(action => action.Info.Path).OfType<string>().Distinct()];
        if (paths.Length == 0)
        {
            return new PathLookup(TypeParameter: "", Field: "path?: undefined", Group: "Schema");
        }

        if (schema.Actions.All(action => action.Info.Path is not null))
        {
            return new PathLookup(
                TypeParameter: "P extends keyof Schema = never, ",
                Field: "path: P",
                Group: "Schema[P]"
            );
        }

        // Some actions have a path and some have none. A call without a path looks among those that have none.
        string anyPath = UnionOf(paths.Select(Quote));
        string rootActions = hasRootGroup ? "Schema[\"\"]" : $"Omit<Schema, {anyPath}>";
        return new PathLookup(
            TypeParameter: $"P extends {anyPath} | undefined = undefined, ",
            Field: "path?: P",
            Group: $"(P extends keyof Schema ? Schema[P] : {rootActions})"
        );
    }

    /// <summary>The pieces of TypeScript that lead from the path in a call to the actions of that path.</summary>
    /// <param name="TypeParameter">Declares P, with a comma after it. It is empty if the schema has no paths.</param>
    /// <param name="Field">Declares the field <c>path</c> of a call's first argument.</param>
    /// <param name="Group">The type whose keys are the methods of the path.</param>
    private sealed record PathLookup(string TypeParameter, string Field, string Group);
}
