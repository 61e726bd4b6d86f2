using System.Text;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>The codecs of a schema's actions under one contract, each made when first needed.</summary>
internal sealed class SchemaCodec<TSchema>(JsonContract contract)
    where TSchema : ISchema<TSchema>
{
    private readonly ActionCodec<TSchema>?[] _codecs = new ActionCodec<TSchema>?[SchemaInfo<TSchema>.Instance.Count];

    // Names that JSON would escape are left out, so a match proves that the bytes were a plain string.
    private readonly Utf8Table<Key<TSchema>> _plainNames = new(
        SchemaInfo<TSchema>
            .Instance.Actions.Where(key => !key.Name.Any(c => c is < ' ' or '"' or '\\'))
            .Select(key => (Encoding.UTF8.GetBytes(key.Name), key))
    );

    public JsonContract Contract => contract;

    public ActionCodec<TSchema> this[Key<TSchema> key] => _codecs[key.Index] ??= key.Accept(new CodecFactory(contract));

    /// <summary>Finds an action by the bytes between the quotes of its name, if they hold no escape.</summary>
    public ActionCodec<TSchema>? FindPlain(ReadOnlySpan<byte> name) =>
        _plainNames.Find(name) is { } key ? this[key] : null;

    private sealed class CodecFactory(JsonContract contract) : IKeyVisitor<TSchema, ActionCodec<TSchema>>
    {
        public ActionCodec<TSchema> Visit<TContent, TResult>(Key<TSchema, TContent, TResult> key) =>
            new ActionCodec<TSchema, TContent, TResult>(key, contract);

        public ActionCodec<TSchema> VisitStream<TContent, TItem>(StreamKey<TSchema, TContent, TItem> key) => Visit(key);
    }
}
