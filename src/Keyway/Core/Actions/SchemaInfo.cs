using System.Collections.Frozen;

namespace Keyway;

/// <summary>Gives the run-time metadata of schemas.</summary>
public static class SchemaInfo
{
    /// <summary>Gets the metadata of a schema.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    public static SchemaInfo<TSchema> Of<TSchema>()
        where TSchema : ISchema<TSchema> => SchemaInfo<TSchema>.Instance;
}

/// <summary>The run-time metadata of a schema.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public sealed class SchemaInfo<TSchema>
    where TSchema : ISchema<TSchema>
{
    internal static readonly SchemaInfo<TSchema> Instance = TSchema.Describe();

    // Keys load on demand: a large schema must not pay for all of them before its first call.
    private readonly Func<Key<TSchema>[]> _listActions;
    private readonly Func<object>? _getSerializerContext;

    internal SchemaInfo(
        string separator,
        int count,
        Func<Key<TSchema>[]> listActions,
        Func<object>? getSerializerContext
    )
    {
        Separator = separator;
        Count = count;
        _listActions = listActions;
        _getSerializerContext = getSerializerContext;
    }

    /// <summary>The name of the schema class.</summary>
    public string Name => typeof(TSchema).Name;

    /// <summary>The text between the path and the method in an action's name.</summary>
    public string Separator { get; }

    /// <summary>The key of every action, ordered by path and then as declared.</summary>
    public IReadOnlyList<Key<TSchema>> Actions => field ??= Array.AsReadOnly(_listActions());

    /// <summary>The number of actions. Unlike <see cref="Actions"/>, asking for it loads no key.</summary>
    internal int Count { get; }

    /// <summary>
    /// The serializer context that the schema names, if any. The core only keeps it for the JSON layer.
    /// </summary>
    internal object? SerializerContext => _getSerializerContext?.Invoke();

    // Two actions share a name only if the build error for that was suppressed. The first one then wins.
    private FrozenDictionary<string, Key<TSchema>> ByName =>
        field ??= Actions.DistinctBy(key => key.Name).ToFrozenDictionary(key => key.Name, StringComparer.Ordinal);

    /// <summary>Finds an action by its exact name, such as <c>orders.create</c>.</summary>
    /// <param name="name">The action's name.</param>
    /// <returns>The action's key, or <see langword="null"/> if the schema has no such action.</returns>
    public Key<TSchema>? Find(string name) => ByName.GetValueOrDefault(name);
}
