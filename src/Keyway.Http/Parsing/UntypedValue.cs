using Microsoft.Extensions.Primitives;

namespace Keyway.Http;

/// <summary>
/// A value as a URL, a header or a form gives it: some texts, some files, or named members that are such values again.
/// For example, <c>id=3&amp;id=4</c> has two texts, and <c>size[min]=3</c> has one member with one text. Nothing here
/// says whether 3 is a number or a string. <see cref="UntypedValueWriter"/> decides that from the content's type.
/// </summary>
internal sealed class UntypedValue
{
    public List<string> Texts { get; init; } = [];

    public IReadOnlyList<PostedFile> Files { get; init; } = [];

    /// <summary>The members in the order in which they came, or null if there are none.</summary>
    public OrderedDictionary<string, UntypedValue>? Members { get; private set; }

    /// <summary>Whether the request says that the value is a list, as <c>id[]</c> does even with no item.</summary>
    public bool IsMarkedAsList { get; init; }

    public bool IsEmpty => Texts.Count == 0 && Files.Count == 0 && Members is null;

    public static UntypedValue OfTexts(StringValues texts) => new() { Texts = [.. texts.OfType<string>()] };

    public void AddTexts(StringValues texts) => Texts.AddRange(texts.OfType<string>());

    public UntypedValue GetOrAddMember(string name)
    {
        Members ??= [];
        if (!Members.TryGetValue(name, out UntypedValue? member))
        {
            member = new UntypedValue();
            Members.Add(name, member);
        }

        return member;
    }
}
