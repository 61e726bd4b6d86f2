using System.Collections;
using System.Reflection;

namespace Keyway;

/// <summary>
/// Refuses a null among the items of a collection of non-nullable references, which the serializer lets through. For
/// example, <c>["a", null]</c> is no <c>List&lt;string&gt;</c>.
/// </summary>
/// <param name="refusesNull">Whether the collection's own items must not be null.</param>
/// <param name="checkOfEachItem">The check for each item, where the items are collections too.</param>
internal sealed class NullItemCheck(bool refusesNull, NullItemCheck? checkOfEachItem)
{
    /// <summary>Gives the check for a declared type, or null if the type needs none.</summary>
    /// <param name="type">The declared type.</param>
    /// <param name="readNullability">Reads the type's annotations. It is called only for a collection.</param>
    public static NullItemCheck? For(Type type, Func<NullabilityInfo?> readNullability)
    {
        bool hasTypedItems = type.IsAssignableTo(typeof(IEnumerable)) && (type.IsArray || type.IsGenericType);
        if (!hasTypedItems || NullabilityOfItem(type, readNullability()) is not { } item)
        {
            return null;
        }

        bool refusesNull = !item.Type.IsValueType && item.ReadState == NullabilityState.NotNull;
        NullItemCheck? checkOfEachItem = For(item.Type, () => item);
        bool hasWork = refusesNull || checkOfEachItem is not null;
        return hasWork ? new NullItemCheck(refusesNull, checkOfEachItem) : null;
    }

    /// <summary>
    /// Whether a collection is a struct that was never set. An absent ImmutableArray is such a default value: its hash
    /// code is zero, and it throws when enumerated.
    /// </summary>
    public static bool IsDefaultStruct(object collection) => collection is ValueType && collection.GetHashCode() == 0;

    /// <summary>Checks the items of a collection, or the values of a dictionary.</summary>
    /// <param name="collection">The collection, which may itself be null.</param>
    /// <param name="field">
    /// The field that holds the collection, or null if the content itself is the collection.
    /// </param>
    /// <exception cref="NullItemException">An item is null.</exception>
    public void Run(object? collection, string? field)
    {
        // A loop over an array allocates no enumerator.
        if (collection is object?[] array)
        {
            foreach (object? item in array)
            {
                CheckItem(item, field);
            }
        }
        else if (collection is IEnumerable sequence && !IsDefaultStruct(collection))
        {
            IEnumerable items = sequence is IDictionary dictionary ? dictionary.Values : sequence;
            foreach (object? item in items)
            {
                CheckItem(item, field);
            }
        }
    }

    private void CheckItem(object? item, string? field)
    {
        if (item is null && refusesNull)
        {
            throw new NullItemException(field);
        }

        checkOfEachItem?.Run(item, field);
    }

    private static NullabilityInfo? NullabilityOfItem(Type collection, NullabilityInfo? annotations)
    {
        if (collection.IsArray)
        {
            return annotations?.ElementType;
        }

        // In the framework's collections, the last type argument is the type of an item, or of a dictionary's value.
        // Other collections may use their type arguments in any way, so their items are not checked.
        bool isOfFramework = collection.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;
        return isOfFramework ? annotations?.GenericTypeArguments.LastOrDefault() : null;
    }
}
