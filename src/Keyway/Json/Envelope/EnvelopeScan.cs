using System.Text.Json;

namespace Keyway;

/// <summary>
/// One pass over a message that checks its syntax and finds the name and the content, in any order.
/// Given a <paramref name="codec"/>, it also reads good content on the way if the name came first.
/// </summary>
internal ref struct EnvelopeScan<TSchema>(
    ReadOnlySpan<byte> json,
    MessageFormat format,
    string? outsideName,
    JsonReaderOptions options,
    SchemaCodec<TSchema>? codec
)
    where TSchema : ISchema<TSchema>
{
    private Utf8JsonReader _reader = new(json, options);

    public MessageName Name = new(format, outsideName);

    /// <summary>Where the content stands; empty if there is none.</summary>
    public Range Content;

    /// <summary>The message, if it was read on the way.</summary>
    public Message<TSchema>? Message;

    /// <exception cref="JsonException">The text is not one JSON value, or is ambiguous.</exception>
    public void Run()
    {
        _reader.Read();
        if (
            format.Root.Children.Length > 0
            && _reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray)
        )
        {
            throw new EnvelopeException(
                $"A message is a JSON object, but this is {JsonText.Describe(_reader.TokenType)}.",
                _reader.TokenStartIndex
            );
        }

        Visit(format.Root);

        // Throws if anything follows the message.
        _reader.Read();
    }

    private void Visit(EnvelopeNode node)
    {
        int start = (int)_reader.TokenStartIndex;
        if (node.NamePart >= 0)
        {
            ReadNamePart(node);
        }
        else if (node.Children.Length > 0 && _reader.TokenType == JsonTokenType.StartObject)
        {
            VisitProperties(node.Children);
        }
        else if (node.Children.Length > 0 && _reader.TokenType == JsonTokenType.StartArray)
        {
            VisitItems(node.Children);
        }
        else if (!node.IsContent || !TryReadContent())
        {
            _reader.Skip();
        }

        if (node.IsContent)
        {
            Content = start..(int)_reader.BytesConsumed;
        }
    }

    private bool TryReadContent()
    {
        if (codec is null || !Name.IsComplete || Name.Resolve<TSchema>(out _) is not { } key)
        {
            return false;
        }

        Utf8JsonReader attempt = _reader;
        Message = codec[key].TryReadMessage(ref attempt);
        if (Message is not null)
        {
            _reader = attempt;
        }

        return Message is not null;
    }

    private void VisitProperties(EnvelopeNode[] children)
    {
        int seen = 0;
        while (_reader.Read() && _reader.TokenType == JsonTokenType.PropertyName)
        {
            int index = 0;
            while (index < children.Length && !IsProperty(children[index]))
            {
                index++;
            }

            if (index == children.Length)
            {
                _reader.Skip();
                continue;
            }

            // Two readers that each took a different one would disagree about what the message means.
            if ((seen & (1 << index)) != 0)
            {
                throw new EnvelopeException(
                    $"\"{children[index].Pointer}\" appears twice in the message.",
                    _reader.TokenStartIndex
                );
            }

            seen |= 1 << index;
            _reader.Read();
            Visit(children[index]);
        }
    }

    private void VisitItems(EnvelopeNode[] children)
    {
        for (int item = 0; _reader.Read() && _reader.TokenType != JsonTokenType.EndArray; item++)
        {
            foreach (EnvelopeNode child in children)
            {
                if (child.ArrayIndex == item)
                {
                    Visit(child);
                }
            }

            _reader.Skip();
        }
    }

    private readonly bool IsProperty(EnvelopeNode child)
    {
        try
        {
            return _reader.ValueTextEquals(child.Utf8Token);
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair, which no pointer holds.
            return false;
        }
    }

    private void ReadNamePart(EnvelopeNode node)
    {
        if (_reader.TokenType == JsonTokenType.String)
        {
            try
            {
                Name.Set(node.NamePart, _reader.GetString()!);
            }
            catch (InvalidOperationException)
            {
                throw new EnvelopeException(
                    $"The name at \"{node.Pointer}\" is not valid UTF-8 text.",
                    _reader.TokenStartIndex
                );
            }
        }
        else if (_reader.TokenType == JsonTokenType.Null || format.OnlyRefines[node.NamePart])
        {
            // Some contents use the field for something else; they go by the short name.
            _reader.Skip();
        }
        else
        {
            throw new EnvelopeException(
                $"The name at \"{node.Pointer}\" must be a string, but is {JsonText.Describe(_reader.TokenType)}.",
                _reader.TokenStartIndex
            );
        }
    }
}

/// <summary>The text is well-formed JSON, but no message.</summary>
internal sealed class EnvelopeException(string message, long offset) : JsonException(message)
{
    public int Offset { get; } = (int)offset;
}
