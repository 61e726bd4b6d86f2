using System.Globalization;
using System.Text;

namespace Keyway;

/// <summary>A format's pointers, merged into a tree that one pass over a message can follow.</summary>
internal sealed class EnvelopeNode
{
    private EnvelopeNode(string token, string pointer)
    {
        Token = token;
        Utf8Token = Encoding.UTF8.GetBytes(token);
        Pointer = pointer;
        ArrayIndex =
            token is not ['0', _, ..]
            && int.TryParse(token, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                ? index
                : -1;
    }

    public string Token { get; }

    public byte[] Utf8Token { get; }

    public string Pointer { get; }

    /// <summary>The token as an array index, or -1.</summary>
    public int ArrayIndex { get; }

    /// <summary>Which part of the name stands here, or -1.</summary>
    public int NamePart { get; private set; } = -1;

    public bool IsContent { get; private set; }

    public EnvelopeNode[] Children { get; private set; } = [];

    /// <summary>Whether the children are the items 0, 1, ... of an array, as in <c>["name", content]</c>.</summary>
    public bool IsArray => Children.Length > 0 && Children.All(child => (uint)child.ArrayIndex < Children.Length);

    public static EnvelopeNode Build(string[] nameParts, string content)
    {
        var root = new EnvelopeNode("", "");
        EnvelopeNode[] names = [.. nameParts.Select(root.Add)];
        root.Add(content).IsContent = true;
        foreach (var (part, node) in names.Index())
        {
            if (node.NamePart >= 0 || node.IsContent || node.Children.Length > 0)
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

    public static string[] Tokens(string pointer)
    {
        ArgumentNullException.ThrowIfNull(pointer);
        if (pointer is [not '/', ..] || pointer.Split('~').Skip(1).Any(rest => rest is not ['0' or '1', ..]))
        {
            throw new ArgumentException(
                $"\"{pointer}\" is no JSON Pointer. One is empty or starts with \"/\", and spells \"~\" as \"~0\".",
                nameof(pointer)
            );
        }

        return
        [
            .. pointer
                .Split('/')
                .Skip(1)
                .Select(token =>
                    token.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal)
                ),
        ];
    }

    private EnvelopeNode Add(string pointer)
    {
        EnvelopeNode node = this;
        foreach (var (depth, token) in Tokens(pointer).Index())
        {
            EnvelopeNode? child = Array.Find(node.Children, candidate => candidate.Token == token);
            if (child is null)
            {
                child = new EnvelopeNode(token, string.Join('/', pointer.Split('/').Take(depth + 2)));
                node.Children = [.. node.Children, child];
            }

            node = child;
        }

        return node;
    }
}
