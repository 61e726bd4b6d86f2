using System.Text.Json;

namespace Keyway;

/// <summary>Writes messages in a format: the name first, so that readers need one pass.</summary>
internal sealed class MessageWriter<TSchema>(SchemaCodec<TSchema> codec, MessageFormat format)
    where TSchema : ISchema<TSchema>
{
    public void Write(Utf8JsonWriter writer, Message<TSchema> message)
    {
        string?[] parts = SplitName(message.Key);
        parts = format.HasOutsideName ? parts[1..] : parts;
        RefuseAccidentalName(message, parts);
        WriteNode(writer, format.Root, message, parts, inherited: null);
    }

    public string OutsideName(ActionInfo action) => SplitName(action)[0]!;

    /// <summary>Spreads a name over the format's parts, so that reading joins them to the same name.</summary>
    private string?[] SplitName(ActionInfo action)
    {
        var parts = new string?[format.NameParts.Length + (format.HasOutsideName ? 1 : 0)];
        string separator = SchemaInfo<TSchema>.Instance.Separator;
        string[] pieces =
            parts.Length == 1 ? [action.Name]
            : action.Path is null ? action.Method.Split(separator, parts.Length)
            : [.. action.Path.Split(separator, parts.Length - 1), action.Method];
        if (pieces.Length > 1 && !pieces.Contains(""))
        {
            pieces.CopyTo(parts, 0);
        }
        else
        {
            // A root action is a "method" beside an absent "path", but a "name" beside an absent "action".
            parts[format.HasOutsideName ? 0 : Array.LastIndexOf(format.OnlyRefines, false)] = action.Name;
        }

        return parts;
    }

    /// <summary>Where the name leaves a part unused, the content's own field there must not spell another action.</summary>
    private void RefuseAccidentalName(Message<TSchema> message, string?[] parts)
    {
        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        int unused = Array.FindLastIndex(parts, part => part is not null) + 1;
        if (
            unused < parts.Length
            && format.OnlyRefines[unused]
            && EnvelopeNode
                .Tokens(format.NameParts[unused][format.Content.Length..])
                .Aggregate(codec[message.Key].ContentAsElement(message), PropertyOf)
                is { ValueKind: JsonValueKind.String } own
            && schema.Find(message.Key.Name + schema.Separator + own.GetString()) is { } other
        )
        {
            throw new JsonException(
                $"In this format the message would be read as {other}, because its content has that name's last part at \"{format.NameParts[unused]}\"."
            );
        }
    }

    /// <summary>Writes one value. <paramref name="inherited"/> is what the content itself holds at this place.</summary>
    private void WriteNode(
        Utf8JsonWriter writer,
        EnvelopeNode node,
        Message<TSchema> message,
        string?[] parts,
        JsonElement? inherited
    )
    {
        if (node.NamePart >= 0)
        {
            WriteName(writer, node, message, parts[node.NamePart], inherited);
        }
        else if (!node.IsContent)
        {
            WriteChildren(writer, node, message, parts, inherited);
        }
        else if (HoldsName(node, parts))
        {
            WriteChildren(writer, node, message, parts, codec[message.Key].ContentAsElement(message));
        }
        else
        {
            codec[message.Key].WriteContent(writer, message);
        }
    }

    private void WriteChildren(
        Utf8JsonWriter writer,
        EnvelopeNode node,
        Message<TSchema> message,
        string?[] parts,
        JsonElement? inherited
    )
    {
        if (inherited is { ValueKind: not JsonValueKind.Object } value)
        {
            throw new JsonException(
                $"This format writes the name among the content's fields, so the content of {message.Key} must be an object, but is {JsonText.Describe(value.ValueKind)}."
            );
        }

        if (node.IsArray && inherited is null)
        {
            writer.WriteStartArray();
            foreach (EnvelopeNode child in node.Children.OrderBy(child => child.ArrayIndex))
            {
                WriteNode(writer, child, message, parts, inherited: null);
            }

            writer.WriteEndArray();
            return;
        }

        EnvelopeNode[] written = Array.FindAll(node.Children, child =>
            HoldsName(child, parts) || (message.Key.ContentType is not null && HoldsContent(child))
        );
        writer.WriteStartObject();
        foreach (EnvelopeNode child in written)
        {
            writer.WritePropertyName(child.Token);
            WriteNode(writer, child, message, parts, PropertyOf(inherited, child.Token));
        }

        foreach (JsonProperty property in inherited?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>())
        {
            if (!Array.Exists(written, child => property.NameEquals(child.Token)))
            {
                property.WriteTo(writer);
            }
        }

        writer.WriteEndObject();
    }

    private static void WriteName(
        Utf8JsonWriter writer,
        EnvelopeNode node,
        Message<TSchema> message,
        string? part,
        JsonElement? inherited
    )
    {
        if (inherited is { } own && !(own.ValueKind == JsonValueKind.String && own.ValueEquals(part)))
        {
            throw new JsonException(
                $"This format writes \"{part}\" at \"{node.Pointer}\", where the content of {message.Key} has another value that would be lost. Rename that field or use another format."
            );
        }

        writer.WriteStringValue(part);
    }

    private static JsonElement? PropertyOf(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } value
        && value.TryGetProperty(name, out JsonElement own)
        && own.ValueKind != JsonValueKind.Null
            ? own
            : null;

    private static bool HoldsName(EnvelopeNode node, string?[] parts) =>
        node.NamePart >= 0
            ? parts[node.NamePart] is not null
            : Array.Exists(node.Children, child => HoldsName(child, parts));

    private static bool HoldsContent(EnvelopeNode node) => node.IsContent || Array.Exists(node.Children, HoldsContent);
}
