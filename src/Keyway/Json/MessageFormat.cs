namespace Keyway;

/// <summary>Says where the name and the content stand in a JSON message, as JSON Pointers (RFC 6901).</summary>
/// <remarks>
/// A name may come in parts, which join with the schema's separator. The longest name that the schema has wins: the
/// parts "issues" and "opened" mean <c>issues.opened</c> if there is such an action, and otherwise <c>issues</c>.
/// </remarks>
public sealed class MessageFormat
{
    internal const int MaxNameParts = 4;

    /// <summary>Creates a format whose name has one part.</summary>
    /// <param name="name">Where the name stands, such as <c>/type</c>.</param>
    /// <param name="content">Where the content stands; the empty pointer is the whole message.</param>
    /// <exception cref="ArgumentException">
    /// A pointer is malformed, or leads to or through the place where another pointer puts a part of the name.
    /// </exception>
    public MessageFormat(string name, string content)
        : this([name], content) { }

    /// <summary>Creates a format whose name has several parts.</summary>
    /// <param name="nameParts">Where each part stands, in order. At most four.</param>
    /// <param name="content">Where the content stands; the empty pointer is the whole message.</param>
    /// <exception cref="ArgumentException">
    /// A pointer is malformed, or leads to or through the place where another pointer puts a part of the name.
    /// </exception>
    public MessageFormat(IReadOnlyList<string> nameParts, string content)
        : this(nameParts, content, hasOutsideName: false) { }

    private MessageFormat(IReadOnlyList<string> nameParts, string content, bool hasOutsideName)
    {
        ArgumentNullException.ThrowIfNull(nameParts);
        ArgumentNullException.ThrowIfNull(content);
        bool hasNoName = nameParts.Count == 0 && !hasOutsideName;
        if (hasNoName || nameParts.Count > MaxNameParts)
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
        IsSuffixInContent = [.. NameParts.Select(IsSuffix)];

        bool IsSuffix(string pointer, int index)
        {
            bool followsAnotherPart = index > 0 || hasOutsideName;
            return followsAnotherPart && pointer.StartsWith(content + "/", StringComparison.Ordinal);
        }
    }

    /// <summary><c>{"name": "orders.get", "content": 7}</c></summary>
    public static MessageFormat Default { get; } = new("/name", "/content");

    /// <summary><c>{"path": "orders", "method": "get", "content": 7}</c></summary>
    public static MessageFormat PathAndMethod { get; } = new(["/path", "/method"], "/content");

    /// <summary><c>{"type": "orders.create", "sku": "tea"}</c>, as Redux and Slack send.</summary>
    public static MessageFormat Inline { get; } = new("/type", "");

    /// <summary><c>{"type": "charge.succeeded", "data": {"object": {...}}}</c>, as Stripe sends.</summary>
    public static MessageFormat Stripe { get; } = new("/type", "/data/object");

    /// <summary>
    /// <c>{"name": "issues", "payload": {"action": "opened", ...}}</c>, as GitHub deliveries are stored.
    /// </summary>
    public static MessageFormat GitHub { get; } = new(["/name", "/payload/action"], "/payload");

    /// <summary>The pointers to the parts of the name that stand in the message.</summary>
    internal string[] NameParts { get; }

    /// <summary>The pointer to the content.</summary>
    internal string Content { get; }

    /// <summary>Whether the first part of the name travels outside the JSON, as in an HTTP header.</summary>
    internal bool HasOutsideName { get; }

    /// <summary>All the pointers, merged into a tree.</summary>
    internal EnvelopeNode Root { get; }

    /// <summary>
    /// For each of the <see cref="NameParts"/>, whether it is a suffix: a field of the content that only lengthens a
    /// name begun elsewhere. In GitHub's format, <c>/payload/action</c> adds "opened" to the name "issues". A suffix is
    /// never a name by itself.
    /// </summary>
    internal bool[] IsSuffixInContent { get; }

    /// <summary>
    /// Creates a format whose name travels outside the JSON, as in an HTTP header or a NATS subject. The whole body is
    /// the content.
    /// </summary>
    /// <param name="furtherParts">Where further parts of the name stand in the body, such as <c>/action</c>.</param>
    /// <exception cref="ArgumentException">
    /// A pointer is malformed, or leads to or through the place where another pointer puts a part of the name.
    /// </exception>
    public static MessageFormat NameFromOutside(params IReadOnlyList<string> furtherParts) =>
        new(furtherParts, content: "", hasOutsideName: true);
}
