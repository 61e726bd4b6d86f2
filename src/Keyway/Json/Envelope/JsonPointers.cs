namespace Keyway;

/// <summary>Reads JSON Pointers (RFC 6901), with which a <see cref="MessageFormat"/> names places.</summary>
internal static class JsonPointers
{
    /// <summary>Splits a pointer into its unescaped steps: <c>/data/a~1b</c> gives "data" and "a/b".</summary>
    /// <exception cref="ArgumentException">The text is no JSON Pointer.</exception>
    public static string[] Tokens(string pointer)
    {
        ArgumentNullException.ThrowIfNull(pointer);
        bool startsWell = pointer.Length == 0 || pointer[0] == '/';
        bool escapesWell = pointer.Split('~').Skip(1).All(afterTilde => afterTilde is ['0' or '1', ..]);
        if (!startsWell || !escapesWell)
        {
            throw new ArgumentException(
                $"\"{pointer}\" is no JSON Pointer. One is empty or starts with \"/\", and spells \"~\" as \"~0\".",
                nameof(pointer)
            );
        }

        return [.. pointer.Split('/').Skip(1).Select(Unescape)];
    }

    /// <summary>
    /// Keeps the first steps of a pointer: <c>/data/object</c> with a count of 1 gives <c>/data</c>. Splitting gives an
    /// empty piece before the first slash, so one more piece is taken.
    /// </summary>
    public static string FirstSteps(string pointer, int count) => string.Join('/', pointer.Split('/').Take(count + 1));

    private static string Unescape(string token) =>
        token.Replace("~1", "/", StringComparison.Ordinal).Replace("~0", "~", StringComparison.Ordinal);
}
