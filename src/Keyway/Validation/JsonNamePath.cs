using System.Text;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Turns a path of C# members, such as <c>Lines[0].Quantity</c>, into the same path with the names in JSON. A part that
/// the serializer does not know stays as it is.
/// </summary>
internal sealed class JsonNamePath(JsonContract contract, Type? root)
{
    private readonly StringBuilder _path = new();

    // The type that the path has reached. It is null after a part that the serializer does not know.
    private Type? _type = root;

    public string Translate(ReadOnlySpan<char> rest)
    {
        while (!rest.IsEmpty)
        {
            int length = rest[0] switch
            {
                '.' => 1,
                '[' => TakeIndex(rest),
                _ => TakeMember(rest),
            };
            rest = rest[length..];
        }

        return _path.ToString();
    }

    private int TakeIndex(ReadOnlySpan<char> rest)
    {
        int end = rest.IndexOf(']');
        int length = end < 0 ? rest.Length : end + 1;
        _path.Append(rest[..length]);
        _type = JsonTypes.Find(contract, _type)?.ElementType;
        return length;
    }

    private int TakeMember(ReadOnlySpan<char> rest)
    {
        int end = rest.IndexOfAny('.', '[');
        string member = (end < 0 ? rest : rest[..end]).ToString();

        // A Nullable<T> or an Optional<T> is written as its value, so its Value is no step in JSON.
        if (member == "Value" && WrappedType() is { } wrapped)
        {
            _type = wrapped;
            return member.Length;
        }

        JsonPropertyInfo? property = FindProperty(member);
        _path.Append(_path.Length > 0 ? "." : "").Append(property?.Name ?? member);
        _type = property?.PropertyType;
        return member.Length;
    }

    private Type? WrappedType()
    {
        if (_type is null)
        {
            return null;
        }

        return Nullable.GetUnderlyingType(_type) ?? (contract.Find(_type)?.Converter as IOptionalConverter)?.ValueType;
    }

    // The value may be of a derived type, so those types' properties count too.
    private JsonPropertyInfo? FindProperty(string member)
    {
        if (JsonTypes.Find(contract, _type) is not { } owner)
        {
            return null;
        }

        IEnumerable<JsonDerivedType> derivedTypes = owner.PolymorphismOptions?.DerivedTypes ?? [];
        return derivedTypes
            .SelectMany(derived => contract.Find(derived.DerivedType)?.Properties ?? [])
            .Concat(owner.Properties)
            .LastOrDefault(property => JsonMembers.NameOf(property) == member);
    }
}
