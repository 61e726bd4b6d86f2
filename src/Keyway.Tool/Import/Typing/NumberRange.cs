using System.Globalization;

namespace Keyway.Tool.Import;

/// <summary>The limits of a number, as the arguments of <c>[Range]</c>.</summary>
internal sealed record NumberRange(NumberRange.Bound Lower, NumberRange.Bound Upper, BuiltinType Type)
{
    public static readonly string[] Keywords = ["minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum"];

    /// <summary>Whether every value of the C# type is within the range.</summary>
    public bool LimitsNothing => double.IsInfinity(Lower.Value) && double.IsInfinity(Upper.Value);

    /// <summary>Gives the tightest limits, or null if a limit is no number or if no number is within them.</summary>
    public static NumberRange? Of(DocumentNode[] keywords, BuiltinType type)
    {
        // Before OpenAPI 3.1, exclusiveMinimum is a flag beside minimum.
        DocumentNode[] limits = [.. keywords.Where(keyword => !keyword.IsTrue)];
        if (limits.Any(limit => limit.Number is null))
        {
            return null;
        }

        Bound lower = BoundsOf(limits, "minimum", "exclusiveMinimum")
            .Where(bound => !IsAtOrBelowEveryValue(bound, type))
            .DefaultIfEmpty(new Bound(double.NegativeInfinity, IsExclusive: false))
            .MaxBy(bound => (bound.Value, bound.IsExclusive));
        Bound upper = BoundsOf(limits, "maximum", "exclusiveMaximum")
            .Where(bound => !IsAtOrAboveEveryValue(bound, type))
            .DefaultIfEmpty(new Bound(double.PositiveInfinity, IsExclusive: false))
            .MinBy(bound => (bound.Value, !bound.IsExclusive));

        bool isOneValue = lower.Value == upper.Value && !lower.IsExclusive && !upper.IsExclusive;
        return lower.Value < upper.Value || isOneValue ? new NumberRange(lower, upper, type) : null;
    }

    public string Spell()
    {
        // With two ints, [Range] converts the value to an int. It would round a fraction, and throw for a large long.
        bool isOfInts = Type == BuiltinType.Int && IsInt(Lower.Value) && IsInt(Upper.Value);
        List<string> arguments = [Spell(Lower.Value, isOfInts), Spell(Upper.Value, isOfInts)];
        if (Lower.IsExclusive)
        {
            arguments.Add("MinimumIsExclusive = true");
        }

        if (Upper.IsExclusive)
        {
            arguments.Add("MaximumIsExclusive = true");
        }

        return string.Join(", ", arguments);
    }

    private static IEnumerable<Bound> BoundsOf(DocumentNode[] limits, string inclusive, string exclusive) =>
        limits
            .Where(limit => limit.Key == inclusive || limit.Key == exclusive)
            .Select(limit => new Bound(
                limit.Number!.Value,
                IsExclusive: limit.Key == exclusive || limit.Parent![exclusive]?.IsTrue == true
            ));

    private static bool IsAtOrBelowEveryValue(Bound bound, BuiltinType type)
    {
        bool isInteger = type == BuiltinType.Int || type == BuiltinType.Long;
        double least = type == BuiltinType.Int ? int.MinValue : long.MinValue;
        return isInteger && !bound.IsExclusive && bound.Value <= least;
    }

    private static bool IsAtOrAboveEveryValue(Bound bound, BuiltinType type)
    {
        bool isInteger = type == BuiltinType.Int || type == BuiltinType.Long;
        double most = type == BuiltinType.Int ? int.MaxValue : long.MaxValue;
        return isInteger && !bound.IsExclusive && bound.Value >= most;
    }

    private static bool IsInt(double value) => double.IsInteger(value) && value is >= int.MinValue and <= int.MaxValue;

    private string Spell(double value, bool asInt)
    {
        if (double.IsInfinity(value))
        {
            return value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        string digits = value.ToString(CultureInfo.InvariantCulture);
        if (asInt)
        {
            return digits;
        }

        // The float 0.1 is above the double 0.1, so a float's limit is rounded as its value is.
        bool isFloat = Type == BuiltinType.Float && float.IsFinite((float)value);
        return digits + (isFloat ? "f" : "d");
    }

    internal readonly record struct Bound(double Value, bool IsExclusive);
}
