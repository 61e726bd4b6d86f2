namespace Keyway.Tool.Import;

/// <summary>
/// One place where the document uses a type. A type with no name of its own is named after such a place: the property
/// <c>status</c> of Pet has the owner Pet and the word Status, and so suggests PetStatus.
/// </summary>
/// <param name="Key">Identifies the place from one import to the next, even when the document grows.</param>
/// <param name="Word">What the type is called at this place.</param>
/// <param name="Owner">The type that holds this place, if any.</param>
/// <param name="Prefix">What goes before the word if there is no owner, such as an operation's name.</param>
internal sealed record NameHint(string Key, string Word, DeclaredType? Owner = null, string Prefix = "")
{
    /// <summary>The hint for a reusable part of the document, which goes by its own name wherever it is used.</summary>
    public static NameHint ForNamed(string key, string name) => new(key, CSharpNames.Pascal(name));

    /// <summary>
    /// The text by which the lock file remembers the name of this place's type. It includes the mode, because one place
    /// can have different types in a request and in a response.
    /// </summary>
    public string LockKey(TransferMode mode)
    {
        // A lock key is the place's key and then the mode, each followed by a tab. A key that already ends with a tab
        // is taken to include its mode.
        return Key.EndsWith('\t') ? Key : $"{Key}\t{mode}\t";
    }
}
