using System.Text.Json;

namespace Keyway;

/// <summary>
/// One pass over a message, which checks its syntax and finds its name and its content, in any order. The envelope is
/// the JSON around the content. The format describes it as a tree of <see cref="EnvelopeNode"/>s, with a node for each
/// field that leads to the name or the content. The pass follows that tree and skips everything else. Call
/// <see cref="Run"/>, and then read what it found from the public fields.
/// </summary>
/// <param name="json">The message.</param>
/// <param name="format">Says where the name and the content stand.</param>
/// <param name="outsideName">The part of the name that came outside the JSON, as in an HTTP header, if any did.</param>
/// <param name="options">The syntax and the depth that are allowed.</param>
/// <param name="codec">If given, good content that comes after the name is deserialized during the pass.</param>
internal ref struct EnvelopeScan<TSchema>(
    ReadOnlySpan<byte> json,
    MessageFormat format,
    string? outsideName,
    JsonReaderOptions options,
    SchemaCodec<TSchema>? codec
)
    where TSchema : ISchema<TSchema>
{
    private const int NoChild = -1;

    private Utf8JsonReader _reader = new(json, options);

    /// <summary>The parts of the name that were found.</summary>
    public MessageName Name = new(format, outsideName);

    /// <summary>Where the content stands. The range is empty if the message has no content.</summary>
    public Range Content;

    /// <summary>The message, if its content was deserialized during the pass.</summary>
    public Message<TSchema>? Message;

    /// <exception cref="JsonException">The text is not one JSON value, or is ambiguous.</exception>
    public void Run()
    {
        _reader.Read();
        bool needsFields = format.Root.Children.Length > 0;
        if (needsFields && _reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            throw FaultHere($"A message is a JSON object, but this is {JsonText.Describe(_reader.TokenType)}.");
        }

        Visit(format.Root);

        // This throws if anything follows the message.
        _reader.Read();
    }

    /// <summary>Reads the value that stands at a node, from its first token to its last.</summary>
    private void Visit(EnvelopeNode node)
    {
        int start = (int)_reader.TokenStartIndex;
        bool hasChildren = node.Children.Length > 0;
        if (node.IsNamePart)
        {
            ReadNamePart(node);
        }
        else if (hasChildren && _reader.TokenType == JsonTokenType.StartObject)
        {
            VisitFields(node.Children);
        }
        else if (hasChildren && _reader.TokenType == JsonTokenType.StartArray)
        {
            VisitItems(node.Children);
        }
        else if (node.IsContent)
        {
            ReadOrSkipContent();
        }
        else
        {
            _reader.Skip();
        }

        if (node.IsContent)
        {
            Content = start..(int)_reader.BytesConsumed;
        }
    }

    private void ReadOrSkipContent()
    {
        if (codec is not null && Name.IsComplete && Name.FindAction<TSchema>(out _) is { } key)
        {
            // A failed attempt stops anywhere inside the content, so it works on a copy of the reader.
            Utf8JsonReader attempt = _reader;
            Message = codec[key].TryReadMessage(ref attempt);
            if (Message is not null)
            {
                _reader = attempt;
                return;
            }
        }

        _reader.Skip();
    }

    private void VisitFields(EnvelopeNode[] children)
    {
        // Bit n is set once child n was seen. A format has at most five pointers, so an int has enough bits.
        int seenChildBits = 0;
        while (_reader.Read() && _reader.TokenType == JsonTokenType.PropertyName)
        {
            int index = IndexOfCurrentField(children);
            if (index == NoChild)
            {
                _reader.Skip();
                continue;
            }

            // If one program took the first of two equal fields and another took the second, they would disagree about
            // what the message means.
            int childBit = 1 << index;
            if ((seenChildBits & childBit) != 0)
            {
                throw FaultHere($"\"{children[index].Pointer}\" appears twice in the message.");
            }

            seenChildBits |= childBit;
            _reader.Read();
            Visit(children[index]);
        }
    }

    private void VisitItems(EnvelopeNode[] children)
    {
        int index = 0;
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndArray)
        {
            foreach (EnvelopeNode child in children)
            {
                if (child.ArrayIndex == index)
                {
                    Visit(child);
                }
            }

            // After a visit the reader is at the item's last token, and then this does nothing.
            _reader.Skip();
            index++;
        }
    }

    private readonly int IndexOfCurrentField(EnvelopeNode[] children)
    {
        try
        {
            for (int index = 0; index < children.Length; index++)
            {
                if (_reader.ValueTextEquals(children[index].Utf8Token))
                {
                    return index;
                }
            }
        }
        catch (InvalidOperationException)
        {
            // The field's name holds half of a surrogate pair, which no pointer does.
        }

        return NoChild;
    }

    private void ReadNamePart(EnvelopeNode node)
    {
        if (_reader.TokenType == JsonTokenType.String)
        {
            Name.Set(node.NamePart, ReadNameText(node));
            return;
        }

        // A suffix is a part of the name that is also a field of the content, such as GitHub's "/payload/action". Some
        // contents use that field for a value that is no string. Such a message is named by its other parts alone.
        bool countsAsAbsent = _reader.TokenType == JsonTokenType.Null || format.IsSuffixInContent[node.NamePart];
        if (!countsAsAbsent)
        {
            string found = JsonText.Describe(_reader.TokenType);
            throw FaultHere($"The name at \"{node.Pointer}\" must be a string, but is {found}.");
        }

        _reader.Skip();
    }

    private string ReadNameText(EnvelopeNode node)
    {
        try
        {
            return _reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw FaultHere($"The name at \"{node.Pointer}\" is not valid UTF-8 text.");
        }
    }

    private readonly EnvelopeException FaultHere(string message) => new(message, _reader.TokenStartIndex);
}
