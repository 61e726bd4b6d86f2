using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>The parts of a name, as far as they have been read.</summary>
internal struct MessageName(MessageFormat format, string? outside)
{
    private Parts _inside;
    private int _read;

    /// <summary>Whether no later field can change the name.</summary>
    public readonly bool IsComplete => _read == format.NameParts.Length;

    public void Set(int part, string text)
    {
        _inside[part] = text;
        _read++;
    }

    /// <summary>Finds the action with the longest name that the parts spell.</summary>
    /// <param name="whole">All parts joined, or null if the message has no name.</param>
    public readonly Key<TSchema>? Resolve<TSchema>(out string? whole)
        where TSchema : ISchema<TSchema>
    {
        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        whole = string.IsNullOrEmpty(outside) ? null : outside;
        Key<TSchema>? key = whole is null ? null : schema.Find(whole);
        for (int i = 0; i < format.NameParts.Length; i++)
        {
            if (_inside[i] is { Length: > 0 } part && (whole is not null || !format.OnlyRefines[i]))
            {
                whole = whole is null ? part : whole + schema.Separator + part;
                key = schema.Find(whole) ?? key;
            }
        }

        return key;
    }

    [InlineArray(MessageFormat.MaxNameParts)]
    private struct Parts
    {
        private string? _first;
    }
}
