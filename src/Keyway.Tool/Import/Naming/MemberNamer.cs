namespace Keyway.Tool.Import;

/// <summary>Names the members of declared types, once those types have their own names.</summary>
internal sealed class MemberNamer(NameRegistry names)
{
    private readonly HashSet<string> _typeNames = [];

    /// <summary>Opens the scope for the members of a type: a set in which all names must differ.</summary>
    /// <param name="type">The type.</param>
    /// <param name="alsoReserved">Names that the code of this type uses for something else.</param>
    public NameScope OpenScope(DeclaredType type, params string[] alsoReserved)
    {
        return names.OpenScope("type " + type.Name, IsReserved, suffixIfReserved: "Value");

        bool IsReserved(string name) =>
            name == type.Name || ReservedNames.IsMemberOfEveryType(name) || alsoReserved.Contains(name);
    }

    /// <summary>Whether a declared type has this name, and so hides another type of the name.</summary>
    public bool IsNameOfType(string name) => _typeNames.Contains(name);

    /// <summary>Names the fields of all records.</summary>
    public void NameFields(List<DeclaredType> types)
    {
        _typeNames.UnionWith(types.Select(type => type.Name));
        foreach (RecordType record in types.OfType<RecordType>())
        {
            NameFields(record);
        }
    }

    private void NameFields(RecordType record)
    {
        // A property with the name of one of these enums would hide it from the attributes.
        List<string> reserved = ["JsonIgnoreCondition", "ValueStyle"];
        if (record.KeepsUnknownFields)
        {
            reserved.Add("AdditionalProperties");
        }

        NameScope scope = OpenScope(record, [.. reserved]);

        // The first to ask gets a name. A route's parameters ask first, so that they keep the names in its template.
        // Plain names come next, so that "links" is Links even if "_links" stands before it.
        IEnumerable<RecordField> inOrderOfPriority = record
            .Fields.OrderByDescending(field => field.Location == RequestLocation.Path)
            .ThenBy(field => StartsWithSymbol(field.WireName));
        foreach (RecordField field in inOrderOfPriority)
        {
            // The lock file recognizes the field by this key: "query id" for a parameter, or "id" for a JSON property.
            string key = $"{field.Binding?.Label} {field.WireName}".TrimStart();
            field.Name = scope.Claim([key], Wishes(field));
        }
    }

    private static bool StartsWithSymbol(string name) => name.Length > 0 && !char.IsLetterOrDigit(name[0]);

    /// <summary>
    /// The preferred names for a field, the best first. If both the path and the query have an id, they become Id and
    /// IdQuery.
    /// </summary>
    private static string[] Wishes(RecordField field)
    {
        string name = CSharpNames.Pascal(field.WireName);
        return field.Binding is null ? [name] : [name, name + CSharpNames.Pascal(field.Binding.Label)];
    }
}
