using System.ComponentModel.DataAnnotations;

namespace Keyway.Constraints;

/// <summary>
/// Limits the length of a string as JSON Schema counts it, in Unicode code points. An emoji that
/// <see cref="StringLengthAttribute"/> counts as two is one here. Null is valid.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class TextLengthAttribute : StringLengthAttribute
{
    /// <summary>Sets both limits.</summary>
    /// <param name="minimumLength">The least length.</param>
    /// <param name="maximumLength">The greatest length. By default there is none.</param>
    public TextLengthAttribute(int minimumLength, int maximumLength = int.MaxValue)
        : base(maximumLength)
    {
        MinimumLength = minimumLength;
        if (maximumLength == int.MaxValue)
        {
            ErrorMessage = "The field {0} must be a string with a minimum length of {2}.";
        }
    }

    /// <inheritdoc/>
    public override bool IsValid(object? value)
    {
        if (value is null)
        {
            return true;
        }

        int length = ((string)value).EnumerateRunes().Count();
        return length >= MinimumLength && length <= MaximumLength;
    }
}
