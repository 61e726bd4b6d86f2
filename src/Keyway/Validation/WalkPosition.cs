using System.Globalization;

namespace Keyway;

/// <summary>Where in a content a <see cref="ValidationWalk"/> stands.</summary>
/// <param name="Path">The field that a fault here is reported for, such as <c>lines[0].sku</c>.</param>
/// <param name="Depth">How many objects and collections enclose the value. It is zero for the content itself.</param>
/// <param name="EnumRule">Which values an enum may have here.</param>
internal readonly record struct WalkPosition(string Path, int Depth, EnumRule EnumRule)
{
    public bool ChecksEnums => EnumRule != EnumRule.Any;

    public static WalkPosition AtContent(EnumRule enumRule) => new(Path: "", Depth: 0, enumRule);

    public string PathOfField(string name) => Path.Length == 0 ? name : $"{Path}.{name}";

    /// <summary>Steps into a member of an object.</summary>
    public WalkPosition AtMember(string jsonName) => new(PathOfField(jsonName), Depth + 1, EnumRule);

    /// <summary>Steps into an item of a collection.</summary>
    public WalkPosition AtItem(int index) => AtPart(string.Create(CultureInfo.InvariantCulture, $"{Path}[{index}]"));

    /// <summary>Steps into an entry of a dictionary.</summary>
    public WalkPosition AtEntry(object key) =>
        AtPart(PathOfField(Convert.ToString(key, CultureInfo.InvariantCulture)!));

    // The current rule may be MemberOrZero, which lets zero pass because a field that is left out is zero. An item or
    // an entry cannot be left out, so the rule tightens to Member, unless enums are not checked at all.
    private WalkPosition AtPart(string path) => new(path, Depth + 1, ChecksEnums ? EnumRule.Member : EnumRule.Any);
}
