namespace Keyway;

/// <summary>A name that is no action of the schema, as a newer sender may send.</summary>
public sealed class UnknownActionException : KeywayException
{
    private readonly string _schema;
    private readonly Lazy<string?> _suggestion;

    internal UnknownActionException(
        string schema,
        IReadOnlyList<ActionInfo> actions,
        string name,
        ReadOnlyMemory<byte> rawContent = default,
        long? line = null
    )
        : base(null)
    {
        _schema = schema;
        Name = name;
        RawContent = rawContent;
        Line = line;

        // Most receivers skip unknown names, and should not pay for a search that nobody reads.
        _suggestion = new(() => NearestName.Find(name, actions));
    }

    /// <summary>The name as it was sent, its parts joined by the schema's separator.</summary>
    public string Name { get; }

    /// <summary>The content as UTF-8 JSON, exactly as it was sent; empty if there was none.</summary>
    public ReadOnlyMemory<byte> RawContent { get; }

    /// <summary>The name of the nearest action, or <see langword="null"/> if none is near.</summary>
    public string? Suggestion => _suggestion.Value;

    /// <summary>The line of the input where the message starts, counted from 1, if the input has lines.</summary>
    public long? Line { get; }

    /// <inheritdoc/>
    public override string Message
    {
        get
        {
            string text = $"{_schema} has no action named \"{ErrorText.Tame(Name)}\".";
            if (Suggestion is not null)
            {
                text += $" The nearest is \"{Suggestion}\".";
            }

            return ErrorText.AtLine(Line, text);
        }
    }
}
