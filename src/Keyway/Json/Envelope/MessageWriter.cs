using System.Text.Json;

namespace Keyway;

/// <summary>
/// Writes messages in a format. It decides which part of the action's name goes to which of the format's places, and
/// leaves the JSON itself to an <see cref="EnvelopeWriter{TSchema}"/>.
/// </summary>
internal sealed class MessageWriter<TSchema>(SchemaCodec<TSchema> codec, MessageFormat format)
    where TSchema : ISchema<TSchema>
{
    private static SchemaInfo<TSchema> Schema => SchemaInfo<TSchema>.Instance;

    /// <exception cref="JsonException">
    /// The format puts the name among the content's fields, and the two clash. For example, the content is no object,
    /// or has a "type" field with another value where <see cref="MessageFormat.Inline"/> writes the name.
    /// </exception>
    public void Write(Utf8JsonWriter writer, Message<TSchema> message)
    {
        string?[] allParts = SpreadName(message.Key);
        string?[] partsInMessage = format.HasOutsideName ? allParts[1..] : allParts;
        RefuseAccidentalName(message, partsInMessage);
        new EnvelopeWriter<TSchema>(writer, codec, message, partsInMessage).Write(format.Root);
    }

    /// <summary>Gives the part of an action's name that travels outside the JSON, as in an HTTP header.</summary>
    public string OutsideName(ActionInfo action) => SpreadName(action)[0]!;

    /// <summary>
    /// Spreads a name over the format's parts, so that reading joins them to the same name. The part that travels
    /// outside the message comes first, if there is one. A part that the name does not need is null.
    /// </summary>
    private string?[] SpreadName(ActionInfo action)
    {
        int partCount = format.NameParts.Length + (format.HasOutsideName ? 1 : 0);
        var parts = new string?[partCount];
        string[] pieces = SplitName(action, partCount);

        // Reading skips an empty part, so a name with an empty piece would not be joined back to the same name.
        if (pieces.Length > 1 && !pieces.Contains(""))
        {
            pieces.CopyTo(parts, 0);
        }
        else
        {
            parts[PartForWholeName()] = action.Name;
        }

        return parts;
    }

    /// <summary>
    /// Splits a name at the schema's separator. If the action has a path, its method is the last piece and the path
    /// shares the others: <c>shop.orders.get</c> in two pieces is "shop.orders" and "get".
    /// </summary>
    private static string[] SplitName(ActionInfo action, int mostPieces)
    {
        if (mostPieces == 1)
        {
            return [action.Name];
        }

        if (action.Path is null)
        {
            return action.Method.Split(Schema.Separator, mostPieces);
        }

        return [.. action.Path.Split(Schema.Separator, mostPieces - 1), action.Method];
    }

    /// <summary>
    /// Chooses the part that holds a name that is not split. That is the outside part if there is one, and otherwise
    /// the last part that is not a suffix inside the content. With "/path" and "/method", it is "/method". With
    /// GitHub's "/name" and "/payload/action", it is "/name".
    /// </summary>
    private int PartForWholeName() => format.HasOutsideName ? 0 : Array.LastIndexOf(format.IsSuffixInContent, false);

    /// <summary>
    /// Refuses a message that would be read back as another action. For example, in GitHub's format a message for
    /// <c>issues</c> whose content has <c>"action": "opened"</c> would be read as <c>issues.opened</c>, if the schema
    /// has that action too.
    /// </summary>
    private void RefuseAccidentalName(Message<TSchema> message, string?[] parts)
    {
        // The danger is in the first part that this name leaves unused, and only if the format reads that part from a
        // field of the content.
        int firstUnused = Array.FindLastIndex(parts, part => part is not null) + 1;
        if (firstUnused == parts.Length || !format.IsSuffixInContent[firstUnused])
        {
            return;
        }

        string suffixPointer = format.NameParts[firstUnused];
        if (FindInContent(message, suffixPointer) is not { ValueKind: JsonValueKind.String } suffix)
        {
            return;
        }

        if (Schema.Find(message.Key.Name + Schema.Separator + suffix.GetString()) is { } otherAction)
        {
            throw new JsonException(
                $"In this format the message would be read as {otherAction}, "
                    + $"because its content has that name's last part at \"{suffixPointer}\"."
            );
        }
    }

    private JsonElement? FindInContent(Message<TSchema> message, string pointerFromMessage)
    {
        string pointerFromContent = pointerFromMessage[format.Content.Length..];
        JsonElement? value = codec[message.Key].ContentAsElement(message);
        foreach (string field in JsonPointers.Tokens(pointerFromContent))
        {
            value = JsonFields.FindNonNull(value, field);
        }

        return value;
    }
}
