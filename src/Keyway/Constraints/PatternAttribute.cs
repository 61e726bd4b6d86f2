using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;

namespace Keyway.Constraints;

/// <summary>
/// Requires a string to match a pattern as JSON Schema means it: in ECMAScript's syntax, and anywhere in the string
/// unless it has <c>^</c> and <c>$</c>. An empty string is checked too, and null is valid. Matching takes linear time,
/// so the pattern may have no lookaround, back-reference, <c>\b</c> or <c>\p</c>.
/// </summary>
/// <param name="pattern">The pattern.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter, AllowMultiple = true)]
public sealed class PatternAttribute(string pattern) : RegularExpressionAttribute(pattern)
{
    private Regex? _regex;

    /// <summary>Tells this attribute from another pattern on the same member.</summary>
    public override object TypeId => (typeof(PatternAttribute), Pattern);

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">The pattern is not valid, or cannot be matched in linear time.</exception>
    public override bool IsValid(object? value)
    {
        if (value is null)
        {
            return true;
        }

        _regex ??= new Regex(EcmaPattern.Translate(Pattern), RegexOptions.NonBacktracking);
        return _regex.IsMatch((string)value);
    }
}
