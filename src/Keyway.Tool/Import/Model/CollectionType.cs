namespace Keyway.Tool.Import;

/// <summary>A C# type that is built around the type of its items.</summary>
internal abstract class CollectionType(TypeUse item) : CSharpType
{
    public TypeUse Item => item;

    public override string Spelling => SpellAround(item.Spelling);

    /// <summary>Spells the collection, given a spelling of its item type.</summary>
    public abstract string SpellAround(string itemSpelling);
}

/// <summary>An array, for a JSON array.</summary>
internal sealed class ArrayType(TypeUse item) : CollectionType(item)
{
    public override string Word => Item.Type.Word + "List";

    public override string SpellAround(string itemSpelling) => itemSpelling + "[]";
}

/// <summary>A dictionary with string keys, for a JSON object whose members have no fixed names.</summary>
internal sealed class MapType(TypeUse item) : CollectionType(item)
{
    public override string Word => "Map";

    public override string SpellAround(string itemSpelling) => $"Dictionary<string, {itemSpelling}>";
}

/// <summary>One server-sent event: its data, with its type and its id.</summary>
internal sealed class ServerSentEventType(TypeUse item) : CollectionType(item)
{
    public override string Word => Item.Type.Word + "Event";

    public override string SpellAround(string itemSpelling) => $"SseItem<{itemSpelling}>";
}
