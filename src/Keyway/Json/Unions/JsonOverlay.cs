using System.Text.Json;

namespace Keyway;

/// <summary>Writes several views of one JSON value as one value that has the members of them all.</summary>
internal static class JsonOverlay
{
    /// <summary>Where the views disagree, the first wins.</summary>
    public static void Write(Utf8JsonWriter writer, JsonElement[] views)
    {
        JsonElement first = views[0];
        JsonElement[] alike = Array.FindAll(views, view => view.ValueKind == first.ValueKind);
        if (alike.Length > 1 && first.ValueKind == JsonValueKind.Object)
        {
            writer.WriteStartObject();
            WriteMembers(writer, alike);
            writer.WriteEndObject();
        }
        else if (alike.Length > 1 && first.ValueKind == JsonValueKind.Array)
        {
            WriteItems(writer, Array.FindAll(alike, list => list.GetArrayLength() == first.GetArrayLength()));
        }
        else
        {
            first.WriteTo(writer);
        }
    }

    private static void WriteMembers(Utf8JsonWriter writer, JsonElement[] objects)
    {
        IEnumerable<JsonProperty> members = objects.SelectMany(view => view.EnumerateObject());
        foreach (IGrouping<string, JsonElement> views in members.GroupBy(member => member.Name, member => member.Value))
        {
            writer.WritePropertyName(views.Key);
            Write(writer, [.. views]);
        }
    }

    private static void WriteItems(Utf8JsonWriter writer, JsonElement[] lists)
    {
        JsonElement[][] items = Array.ConvertAll(lists, list => list.EnumerateArray().ToArray());
        writer.WriteStartArray();
        for (int i = 0; i < items[0].Length; i++)
        {
            Write(writer, Array.ConvertAll(items, list => list[i]));
        }

        writer.WriteEndArray();
    }
}
