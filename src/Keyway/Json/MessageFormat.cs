namespace Keyway;

/// <summary>Says where the name and the content stand in a JSON message, as JSON Pointers (RFC 6901).</summary>
/// <remarks>
/// A name may come in parts, which join with the schema's separator.
/// If the long name is no action and a shorter one is, the shorter one wins.
/// </remarks>
public sealed class MessageFormat
{
    internal const int MaxNameParts = 4;

    /// <summary>Creates a format whose name has one part.</summary>
    /// <param name="name">Where the name stands, such as <c>/type</c>.</param>
    /// <param name="content">Where the content stands; the empty pointer is the whole message.</param>
    /// <exception cref="ArgumentException">A pointer is malformed, or the pointers contradict each other.</exception>
    public MessageFormat(string name, string content)
        : this([name], content) { }

    /// <summary>Creates a format whose name has several parts.</summary>
    /// <param name="nameParts">Where each part stands, in order. At most four.</param>
    /// <param name="content">Where the content stands; the empty pointer is the whole message.</param>
    /// <exception cref="ArgumentException">A pointer is malformed, or the pointers contradict each other.</exception>
    public MessageFormat(IReadOnlyList<string> nameParts, string content)
        : this(nameParts, content, hasOutsideName: false) { }

    private MessageFormat(IReadOnlyList<string> nameParts, string content, bool hasOutsideName)
    {
        ArgumentNullException.ThrowIfNull(nameParts);
        ArgumentNullException.ThrowIfNull(content);
        if (nameParts.Count > MaxNameParts || (nameParts.Count == 0 && !hasOutsideName))
        {
            throw new ArgumentException(
                $"A name has one to {MaxNameParts} parts, but {nameParts.Count} were given.",
                nameof(nameParts)
            );
        }

        NameParts = [.. nameParts];
        Content = content;
        HasOutsideName = hasOutsideName;
        Root = EnvelopeNode.Build(NameParts, content);
        OnlyRefines =
        [
            .. NameParts.Select(
                (part, i) => (i > 0 || hasOutsideName) && part.StartsWith(content + "/", StringComparison.Ordinal)
            ),
        ];
    }

    /// <summary><c>{"name": "orders.get", "content": 7}</c></summary>
    public static MessageFormat Default { get; } = new("/name", "/content");

    /// <summary><c>{"path": "orders", "method": "get", "content": 7}</c></summary>
    public static MessageFormat PathAndMethod { get; } = new(["/path", "/method"], "/content");

    /// <summary><c>{"type": "orders.create", "sku": "tea"}</c>, as Redux and Slack send.</summary>
    public static MessageFormat Inline { get; } = new("/type", "");

    /// <summary><c>{"type": "charge.succeeded", "data": {"object": {...}}}</c>, as Stripe sends.</summary>
    public static MessageFormat Stripe { get; } = new("/type", "/data/object");

    /// <summary><c>{"name": "issues", "payload": {"action": "opened", ...}}</c>, as GitHub deliveries are stored.</summary>
    public static MessageFormat GitHub { get; } = new(["/name", "/payload/action"], "/payload");

    internal string[] NameParts { get; }

    internal string Content { get; }

    internal bool HasOutsideName { get; }

    internal EnvelopeNode Root { get; }

    /// <summary>By name part: whether it is a field of the content that lengthens a name begun elsewhere.</summary>
    internal bool[] OnlyRefines { get; }

    /// <summary>
    /// Creates a format whose name travels outside the JSON, in a header or a subject. The whole body is the content.
    /// </summary>
    /// <param name="furtherParts">Where further parts of the name stand in the body, such as <c>/action</c>.</param>
    /// <exception cref="ArgumentException">A pointer is malformed, or the pointers contradict each other.</exception>
    public static MessageFormat NameFromOutside(params IReadOnlyList<string> furtherParts) =>
        new(furtherParts, "", hasOutsideName: true);
}
