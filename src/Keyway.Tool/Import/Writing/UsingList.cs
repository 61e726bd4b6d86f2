namespace Keyway.Tool.Import;

/// <summary>
/// The namespaces that a piece of C# needs. Whoever writes a type records it here, so that the file gets the
/// right <c>using</c> lines.
/// </summary>
internal sealed class UsingList
{
    private readonly HashSet<string> _namespaces = [];

    /// <summary>The namespaces, in the order of a file's <c>using</c> lines.</summary>
    public IEnumerable<string> InOrder => Namespaces.InOrder.Where(_namespaces.Contains);

    public void Add(params ReadOnlySpan<string> namespaces)
    {
        foreach (string space in namespaces)
        {
            _namespaces.Add(space);
        }
    }

    public void Add(UsingList other) => _namespaces.UnionWith(other._namespaces);

    /// <summary>Gives the spelling of a type, and records the namespaces that the spelling needs.</summary>
    public string Spell(TypeUse use)
    {
        AddFor(use.Type);
        return use.Spelling;
    }

    /// <summary>
    /// Like <see cref="Spell"/>, but for <c>typeof</c> or the type argument of an attribute, where a reference type
    /// cannot be nullable: <c>string?</c> is spelled <c>string</c>.
    /// </summary>
    public string SpellForRuntime(TypeUse use)
    {
        AddFor(use.Type);
        return use.RuntimeSpelling;
    }

    private void AddFor(CSharpType type)
    {
        switch (type)
        {
            case BuiltinType { Namespace: { } space }:
                Add(space);
                break;
            case MapType map:
                Add(Namespaces.Collections);
                AddFor(map.Item.Type);
                break;
            case ServerSentEventType serverSent:
                Add(Namespaces.ServerSentEvents);
                AddFor(serverSent.Item.Type);
                break;
            case ArrayType array:
                AddFor(array.Item.Type);
                break;
        }
    }
}
