using System.Text;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// Holds an <see cref="ActionCodec{TSchema}"/> for each action of a schema. That codec reads and writes the action's
/// content as JSON, with the serializer options of one <see cref="JsonContract"/>. Each codec is made when it is first
/// needed.
/// </summary>
internal sealed class SchemaCodec<TSchema>(JsonContract contract)
    where TSchema : ISchema<TSchema>
{
    private readonly ActionCodec<TSchema>?[] _codecs = new ActionCodec<TSchema>?[SchemaInfo<TSchema>.Instance.Count];
    private readonly Utf8Table<Key<TSchema>> _keysByName = IndexUnescapedNames();

    public JsonContract Contract => contract;

    public ActionCodec<TSchema> this[Key<TSchema> key] => _codecs[key.Index] ??= key.Accept(new CodecFactory(contract));

    /// <summary>
    /// Finds an action's codec by the raw bytes between the quotes of its name. It gives null for an unknown name, and
    /// for a name that is spelled with a JSON escape, such as <c>orders\u002Eget</c>.
    /// </summary>
    public ActionCodec<TSchema>? FindByUnescapedName(ReadOnlySpan<byte> name) =>
        _keysByName.Find(name) is { } key ? this[key] : null;

    // Names that JSON would escape are left out, so a match proves that the bytes were a string with no escapes.
    private static Utf8Table<Key<TSchema>> IndexUnescapedNames()
    {
        var entries = SchemaInfo<TSchema>
            .Instance.Actions.Where(key => !key.Name.Any(NeedsEscape))
            .Select(key => (Encoding.UTF8.GetBytes(key.Name), key));
        return new Utf8Table<Key<TSchema>>(entries);
    }

    private static bool NeedsEscape(char character) => character is < ' ' or '"' or '\\';

    /// <summary>Makes the codec for a key, with the types of content and result that only the key knows.</summary>
    private sealed class CodecFactory(JsonContract contract) : IKeyVisitor<TSchema, ActionCodec<TSchema>>
    {
        public ActionCodec<TSchema> Visit<TContent, TResult>(Key<TSchema, TContent, TResult> key) =>
            new ActionCodec<TSchema, TContent, TResult>(key, contract);

        public ActionCodec<TSchema> VisitStream<TContent, TItem>(StreamKey<TSchema, TContent, TItem> key) => Visit(key);
    }
}
