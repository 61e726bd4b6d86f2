using Keyway.Http;
using Keyway.Shared;
using Keyway.Tool.Describing;
using static Keyway.Tool.TypeScript.TypeScriptSyntax;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes the table <c>routes</c>, from which the exported client builds its requests. Each entry is a <c>Route</c>, as
/// client.ts declares it:
/// <code>
/// "orders.get": { verb: "GET", path: ["orders", [{ value: "id" }]], values: [["route", "id", null]] },
/// </code>
/// </summary>
internal static class RouteTableWriter
{
    public static string Write(SchemaDescription schema)
    {
        IEnumerable<string> entries = schema.Actions.Select(action =>
            $"{PropertyName(action.Info.Name)}: {WriteRoute(action)}"
        );
        return $"const routes: Record<string, Route> = {MultilineObject(entries, ValueSeparator)};";
    }

    private static string WriteRoute(ActionDescription action)
    {
        HttpBinding binding = action.Http;
        string path = ArrayOf(binding.Route.Segments.Select(WriteSegment));
        List<string> members = [$"verb: {Quote(binding.Route.Verb)}", $"path: {path}"];
        if (binding.Values.Length > 0)
        {
            members.Add("values: " + ArrayOf(binding.Values.Select(WriteValue)));
        }

        // "body" says that the fields which are not among the values go into the body.
        if (binding.RestIsBody)
        {
            members.Add("body: true");
        }

        if (action.IsStream)
        {
            members.Add("stream: true");
        }

        if (action.Shapes.Failures.Length > 0)
        {
            members.Add("failures: " + ArrayOf(action.Shapes.Failures.Select(failure => Quote(failure.Declared.Code))));
        }

        return InlineObject(members, ValueSeparator);
    }

    /// <summary>A segment of fixed text is a string. A segment with a parameter is the list of its parts.</summary>
    private static string WriteSegment(RoutePart[] parts) =>
        parts is [{ IsParameter: false } only] ? Quote(only.Text) : ArrayOf(parts.Select(WritePart));

    private static string WritePart(RoutePart part) =>
        part.IsParameter ? $"{{ value: {Quote(part.Text)} }}" : Quote(part.Text);

    /// <summary>
    /// Writes <c>[place, name in the request, field of the content]</c>. A fourth item, <c>true</c>, makes the client
    /// send an empty list as <c>name[]=</c>.
    /// </summary>
    private static string WriteValue(BoundValue value)
    {
        string place = value.Place.ToString().ToLowerInvariant();
        bool isWholeContent = value.Property is null;
        List<string> items = [Quote(place), Quote(value.Name), isWholeContent ? "null" : Quote(value.Field)];
        if (value.MarksEmptyList)
        {
            items.Add("true");
        }

        return ArrayOf(items);
    }
}
