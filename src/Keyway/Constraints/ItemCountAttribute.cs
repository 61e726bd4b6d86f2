using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace Keyway.Constraints;

/// <summary>
/// Limits the number of items in a list or a dictionary. Unlike <see cref="LengthAttribute"/>, it is safe under
/// trimming. Null is valid.
/// </summary>
/// <param name="minimum">The fewest items.</param>
/// <param name="maximum">The most items. By default there is no limit.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class ItemCountAttribute(int minimum, int maximum = int.MaxValue)
    : ValidationAttribute(maximum == int.MaxValue ? TooFew : OutOfRange)
{
    private const string TooFew = "The field {0} must have {1} or more items.";
    private const string OutOfRange = "The field {0} must have {1} to {2} items.";

    /// <summary>The fewest items.</summary>
    public int Minimum => minimum;

    /// <summary>The most items.</summary>
    public int Maximum { get; } = maximum;

    /// <inheritdoc/>
    public override bool IsValid(object? value)
    {
        if (value is null)
        {
            return true;
        }

        int count = value is ICollection collection ? collection.Count : ((IEnumerable)value).Cast<object>().Count();
        return count >= Minimum && count <= Maximum;
    }

    /// <inheritdoc/>
    public override string FormatErrorMessage(string name) =>
        string.Format(CultureInfo.CurrentCulture, ErrorMessageString, name, Minimum, Maximum);
}
