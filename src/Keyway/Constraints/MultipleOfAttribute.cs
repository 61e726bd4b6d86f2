using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace Keyway.Constraints;

/// <summary>
/// Requires a number to be a whole multiple of a step. It divides in decimal, so 0.3 is a multiple of 0.1. Null is
/// valid, and so is a number too large for a <see cref="decimal"/>.
/// </summary>
/// <param name="step">The step, which is above zero.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class MultipleOfAttribute(double step) : ValidationAttribute("The field {0} must be a multiple of {1}.")
{
    /// <summary>The step.</summary>
    public double Step => step;

    /// <inheritdoc/>
    public override bool IsValid(object? value)
    {
        if (value is null || !TryAsDecimal(value, out decimal number))
        {
            return true;
        }

        if (!TryAsDecimal(Step, out decimal divisor) || divisor <= 0)
        {
            throw new InvalidOperationException("The step of [MultipleOf] must be above zero, and fit a decimal.");
        }

        return number % divisor == 0;
    }

    /// <inheritdoc/>
    public override string FormatErrorMessage(string name) =>
        string.Format(CultureInfo.CurrentCulture, ErrorMessageString, name, Step);

    // A cast would round a double to 15 digits. Its text has the digits that travelled.
    private static bool TryAsDecimal(object value, out decimal number)
    {
        string? text = Convert.ToString(value, CultureInfo.InvariantCulture);
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }
}
