using System.Globalization;
using System.Text;

namespace Keyway;

/// <summary>
/// A place in the envelope of a message, which is the JSON around the content. The pointers of a
/// <see cref="MessageFormat"/> merge into a tree of these nodes, so that one pass over a message can follow them all.
/// For <c>/type</c> and <c>/data/object</c>, the root has the children "type" and "data", and "data" has "object".
/// </summary>
internal sealed class EnvelopeNode
{
    private EnvelopeNode(string token, string pointer)
    {
        Token = token;
        Utf8Token = Encoding.UTF8.GetBytes(token);
        Pointer = pointer;
        ArrayIndex = ParseArrayIndex(token);
    }

    /// <summary>The step from the parent to this node: the name of a field, or the index of an item.</summary>
    public string Token { get; }

    public byte[] Utf8Token { get; }

    /// <summary>The JSON Pointer from the message to this node.</summary>
    public string Pointer { get; }

    /// <summary>The token as an index into an array, or -1 if it is none.</summary>
    public int ArrayIndex { get; }

    /// <summary>Which of the format's name parts stands here, counted from 0, or -1 if none does.</summary>
    public int NamePart { get; private set; } = -1;

    public bool IsNamePart => NamePart >= 0;

    /// <summary>
    /// Whether the content stands here. Such a node has children only if a part of the name is a field of the content.
    /// </summary>
    public bool IsContent { get; private set; }

    public EnvelopeNode[] Children { get; private set; } = [];

    /// <summary>Whether the children are the items 0, 1, ... of an array, as in <c>["name", content]</c>.</summary>
    public bool IsArray => Children.Length > 0 && Children.All(CanBeItem);

    /// <summary>Merges the pointers of a format into a tree, and gives its root.</summary>
    /// <exception cref="ArgumentException">A pointer is malformed, or the pointers contradict each other.</exception>
    public static EnvelopeNode Build(string[] nameParts, string content)
    {
        var root = new EnvelopeNode(token: "", pointer: "");
        EnvelopeNode[] nameNodes = [.. nameParts.Select(root.FindOrAdd)];
        root.FindOrAdd(content).IsContent = true;
        foreach ((int part, EnvelopeNode node) in nameNodes.Index())
        {
            bool hasOtherUse = node.IsNamePart || node.IsContent || node.Children.Length > 0;
            if (hasOtherUse)
            {
                throw new ArgumentException(
                    $"\"{node.Pointer}\" holds a part of the name, so no other pointer may lead to it or through it.",
                    nameof(nameParts)
                );
            }

            node.NamePart = part;
        }

        return root;
    }

    /// <summary>Follows a pointer from this node, and adds the nodes that are missing on the way.</summary>
    private EnvelopeNode FindOrAdd(string pointer)
    {
        EnvelopeNode node = this;
        foreach ((int step, string token) in JsonPointers.Tokens(pointer).Index())
        {
            EnvelopeNode? child = Array.Find(node.Children, candidate => candidate.Token == token);
            if (child is null)
            {
                child = new EnvelopeNode(token, JsonPointers.FirstSteps(pointer, step + 1));
                node.Children = [.. node.Children, child];
            }

            node = child;
        }

        return node;
    }

    private bool CanBeItem(EnvelopeNode child) => child.ArrayIndex >= 0 && child.ArrayIndex < Children.Length;

    private static int ParseArrayIndex(string token)
    {
        bool hasLeadingZero = token.Length > 1 && token[0] == '0';
        if (!hasLeadingZero && int.TryParse(token, NumberStyles.None, CultureInfo.InvariantCulture, out int index))
        {
            return index;
        }

        return -1;
    }
}
