namespace Keyway.Tool.Import;

/// <summary>
/// Keeps all names that an import gives out, by scope, for the lock file. It also knows the names of the last import,
/// so that whatever was named then keeps its name, no matter what the document has gained since.
/// </summary>
/// <param name="former">
/// The names of the last import, by scope. Each has its keys: texts that identify the named thing in the document, such
/// as <c>GET /pets</c>.
/// </param>
internal sealed class NameRegistry(IReadOnlyDictionary<string, SortedDictionary<string, string[]>> former)
{
    // The lock file has a scope of this name unless the folder's first import was under the first rules.
    private const string TypingScope = "typing";

    /// <summary>The names of this import, in the same form as the former names.</summary>
    public SortedDictionary<string, SortedDictionary<string, string[]>> Given { get; } = new(StringComparer.Ordinal);

    /// <summary>Gives the rules of the folder's first import, and notes them for the next import.</summary>
    public TypingRules KeepTypingRules()
    {
        if (former.Count > 0 && !former.ContainsKey(TypingScope))
        {
            return TypingRules.First;
        }

        Given[TypingScope] = new(StringComparer.Ordinal) { [nameof(TypingRules.Second)] = ["rules"] };
        return TypingRules.Second;
    }

    /// <summary>Starts a set of names that must differ from each other, such as the members of one type.</summary>
    /// <param name="scopeKey">Identifies the scope from one import to the next.</param>
    /// <param name="isReserved">Tells the names that nothing in the scope may have.</param>
    /// <param name="suffixIfReserved">What is added to a preferred name if that name is reserved.</param>
    public NameScope OpenScope(string scopeKey, Func<string, bool> isReserved, string suffixIfReserved)
    {
        var given = new SortedDictionary<string, string[]>(StringComparer.Ordinal);
        Given[scopeKey] = given;
        return new NameScope(former.GetValueOrDefault(scopeKey) ?? [], given, isReserved, suffixIfReserved);
    }
}
