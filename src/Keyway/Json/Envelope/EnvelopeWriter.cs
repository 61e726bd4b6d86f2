using System.Text.Json;

namespace Keyway;

/// <summary>
/// Writes the JSON of one message for <see cref="MessageWriter{TSchema}"/>: the content, and the envelope, which is the
/// JSON around it. It walks the format's tree, which has a node for each field that leads to the name or the content.
/// The name is written before the content, so that a reader needs only one pass.
/// </summary>
/// <remarks>
/// Some formats put the name among the content's own fields, as in <c>{"type": "orders.create", "sku": "tea"}</c>. The
/// content is then serialized first and merged with the name. In the methods here, <c>contentHere</c> is the value that
/// such a content has at the node being written. It is null outside the content, and where the content has no value.
/// </remarks>
/// <param name="writer">Receives the JSON.</param>
/// <param name="codec">Serializes the content.</param>
/// <param name="message">The message.</param>
/// <param name="nameParts">The text for each of the format's name parts, or null for a part that is left out.</param>
internal readonly struct EnvelopeWriter<TSchema>(
    Utf8JsonWriter writer,
    SchemaCodec<TSchema> codec,
    Message<TSchema> message,
    string?[] nameParts
)
    where TSchema : ISchema<TSchema>
{
    public void Write(EnvelopeNode root) => WriteNode(root, contentHere: null);

    private void WriteNode(EnvelopeNode node, JsonElement? contentHere)
    {
        if (node.IsNamePart)
        {
            WriteNamePart(node, contentHere);
        }
        else if (!node.IsContent)
        {
            WriteChildren(node, contentHere);
        }
        else if (LeadsToName(node))
        {
            // This node is the content, and a part of the name stands among its fields, so the two are merged.
            WriteChildren(node, contentHere: codec[message.Key].ContentAsElement(message));
        }
        else
        {
            codec[message.Key].WriteContent(writer, message);
        }
    }

    private void WriteNamePart(EnvelopeNode node, JsonElement? contentHere)
    {
        string? part = nameParts[node.NamePart];
        if (contentHere is { } value && !IsString(value, part))
        {
            throw new JsonException(
                $"This format writes \"{part}\" at \"{node.Pointer}\", where the content of {message.Key} has another "
                    + "value that would be lost. Rename that field or use another format."
            );
        }

        writer.WriteStringValue(part);
    }

    private void WriteChildren(EnvelopeNode node, JsonElement? contentHere)
    {
        if (contentHere is { ValueKind: not JsonValueKind.Object } value)
        {
            throw new JsonException(
                $"This format writes the name among the content's fields, so the content of {message.Key} must be an "
                    + $"object, but is {JsonText.Describe(value.ValueKind)}."
            );
        }

        if (node.IsArray && contentHere is null)
        {
            WriteArray(node);
        }
        else
        {
            WriteObject(node, contentHere);
        }
    }

    private void WriteArray(EnvelopeNode node)
    {
        writer.WriteStartArray();
        foreach (EnvelopeNode child in node.Children.OrderBy(child => child.ArrayIndex))
        {
            WriteNode(child, contentHere: null);
        }

        writer.WriteEndArray();
    }

    private void WriteObject(EnvelopeNode node, JsonElement? contentHere)
    {
        writer.WriteStartObject();
        foreach (EnvelopeNode child in node.Children)
        {
            if (HasSomethingToWrite(child))
            {
                writer.WritePropertyName(child.Token);
                WriteNode(child, JsonFields.FindNonNull(contentHere, child.Token));
            }
        }

        if (contentHere is { } content)
        {
            WriteRemainingFields(node, content);
        }

        writer.WriteEndObject();
    }

    /// <summary>Writes the fields of the content that were not already written as children of the node.</summary>
    private void WriteRemainingFields(EnvelopeNode node, JsonElement content)
    {
        foreach (JsonProperty field in content.EnumerateObject())
        {
            if (!IsWrittenAsChild(node, field))
            {
                field.WriteTo(writer);
            }
        }
    }

    private bool IsWrittenAsChild(EnvelopeNode node, JsonProperty field)
    {
        foreach (EnvelopeNode child in node.Children)
        {
            if (HasSomethingToWrite(child) && field.NameEquals(child.Token))
            {
                return true;
            }
        }

        return false;
    }

    private bool HasSomethingToWrite(EnvelopeNode node) =>
        LeadsToName(node) || (message.Key.ContentType is not null && LeadsToContent(node));

    /// <summary>Whether a part of this message's name stands at the node or below it.</summary>
    private bool LeadsToName(EnvelopeNode node)
    {
        if (node.IsNamePart)
        {
            return nameParts[node.NamePart] is not null;
        }

        foreach (EnvelopeNode child in node.Children)
        {
            if (LeadsToName(child))
            {
                return true;
            }
        }

        return false;
    }

    private static bool LeadsToContent(EnvelopeNode node) =>
        node.IsContent || Array.Exists(node.Children, LeadsToContent);

    private static bool IsString(JsonElement value, string? text) =>
        value.ValueKind == JsonValueKind.String && value.ValueEquals(text);
}
