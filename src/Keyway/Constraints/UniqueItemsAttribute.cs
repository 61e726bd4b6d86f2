using System.Collections;
using System.ComponentModel.DataAnnotations;

namespace Keyway.Constraints;

/// <summary>Refuses a list in which two items are equal by <see cref="object.Equals(object)"/>. Null is valid.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class UniqueItemsAttribute() : ValidationAttribute("The field {0} must not have an item twice.")
{
    /// <inheritdoc/>
    public override bool IsValid(object? value)
    {
        if (value is null)
        {
            return true;
        }

        HashSet<object?> seen = new(new ItemComparer());
        return ((IEnumerable)value).Cast<object?>().All(seen.Add);
    }

    /// <summary>
    /// A sender could choose numbers that all have one hash code, and so make the check slow. The hash code of a string
    /// differs in each process, so an item is hashed by its text.
    /// </summary>
    private sealed class ItemComparer : EqualityComparer<object?>
    {
        public override bool Equals(object? x, object? y) => object.Equals(x, y);

        public override int GetHashCode(object? item) =>
            item switch
            {
                long or ulong or Guid or Enum => item.ToString()!.GetHashCode(StringComparison.Ordinal),
                double number when number != 0 => item.ToString()!.GetHashCode(StringComparison.Ordinal),
                _ => HashCode.Combine(item),
            };
    }
}
