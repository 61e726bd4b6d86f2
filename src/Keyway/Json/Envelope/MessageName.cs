using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Collects the parts of a message's name while <see cref="EnvelopeScan{TSchema}"/> meets them, in any order, and then
/// finds the action that they spell.
/// </summary>
/// <param name="format">Says how many parts the message may hold.</param>
/// <param name="outsideName">The first part, if it came outside the JSON, as in an HTTP header.</param>
internal struct MessageName(MessageFormat format, string? outsideName)
{
    private PartArray _parts;
    private int _partsRead;

    /// <summary>Whether all parts were read, so that no later field can change the name.</summary>
    public readonly bool IsComplete => _partsRead == format.NameParts.Length;

    public void Set(int part, string text)
    {
        _parts[part] = text;
        _partsRead++;
    }

    /// <summary>
    /// Finds the action with the longest name that the parts spell. For "issues" and "opened", that is
    /// <c>issues.opened</c> if the schema has it, and otherwise <c>issues</c>.
    /// </summary>
    /// <param name="wholeName">All parts joined, or null if the message has no name.</param>
    public readonly Key<TSchema>? FindAction<TSchema>(out string? wholeName)
        where TSchema : ISchema<TSchema>
    {
        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        wholeName = null;
        Key<TSchema>? longestMatch = null;
        if (!string.IsNullOrEmpty(outsideName))
        {
            wholeName = outsideName;
            longestMatch = schema.Find(wholeName);
        }

        for (int index = 0; index < format.NameParts.Length; index++)
        {
            // A suffix is a part that is also a field of the content, such as GitHub's "action": "opened". It can
            // lengthen a name, but cannot start one.
            string? part = _parts[index];
            bool isSuffixOfNothing = wholeName is null && format.IsSuffixInContent[index];
            if (string.IsNullOrEmpty(part) || isSuffixOfNothing)
            {
                continue;
            }

            wholeName = wholeName is null ? part : wholeName + schema.Separator + part;
            longestMatch = schema.Find(wholeName) ?? longestMatch;
        }

        return longestMatch;
    }

    /// <summary>An array that lives inside the struct, so that reading a message does not allocate it.</summary>
    [InlineArray(MessageFormat.MaxNameParts)]
    private struct PartArray
    {
        private string? _first;
    }
}
