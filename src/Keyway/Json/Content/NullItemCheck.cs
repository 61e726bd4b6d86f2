using System.Collections;
using System.Reflection;
using System.Text.Json;

namespace Keyway;

/// <summary>Refuses a null among the items of a collection of non-nullable references, which the serializer lets through.</summary>
internal sealed class NullItemCheck(bool refusesNull, NullItemCheck? inner)
{
    /// <summary>The check for a declared type, or null if it needs none. Only collections have their annotations read.</summary>
    public static NullItemCheck? For(Type type, Func<NullabilityInfo?> nullability)
    {
        if (
            !type.IsAssignableTo(typeof(IEnumerable))
            || !(type.IsArray || type.IsGenericType)
            || nullability() is not { } info
        )
        {
            return null;
        }

        // The framework's collections have the item, or a dictionary's value, as their last type argument.
        NullabilityInfo? item =
            type.IsArray ? info.ElementType
            : type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true
                ? info.GenericTypeArguments.LastOrDefault()
            : null;
        if (item is null)
        {
            return null;
        }

        bool refusesNull = !item.Type.IsValueType && item.ReadState == NullabilityState.NotNull;
        NullItemCheck? inner = For(item.Type, () => item);
        return refusesNull || inner is not null ? new NullItemCheck(refusesNull, inner) : null;
    }

    /// <summary>An absent ImmutableArray is its default value, which throws when enumerated.</summary>
    public static bool IsDefaultStruct(object collection) => collection is ValueType && collection.GetHashCode() == 0;

    /// <exception cref="NullItemException">An item is null.</exception>
    public void Run(object? collection, string? property)
    {
        if (collection is object?[] array)
        {
            foreach (object? item in array)
            {
                Check(item, property);
            }
        }
        else if (collection is IEnumerable items && !IsDefaultStruct(collection))
        {
            foreach (object? item in (items as IDictionary)?.Values ?? items)
            {
                Check(item, property);
            }
        }
    }

    private void Check(object? item, string? property)
    {
        if (item is null && refusesNull)
        {
            throw new NullItemException(property);
        }

        inner?.Run(item, property);
    }
}

/// <summary>A collection holds a null that its item type rules out.</summary>
internal sealed class NullItemException(string? property) : JsonException
{
    /// <summary>The field that holds the collection, or null if the content itself is the collection.</summary>
    public string? Property { get; } = property;
}
