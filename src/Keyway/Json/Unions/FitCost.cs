namespace Keyway;

/// <summary>
/// The scale on which <see cref="UnionFit"/> says how badly a JSON value fits a type, when it picks the case of a union
/// to read the value as. Lower is better. From <see cref="Loose"/> to <see cref="WrongConstant"/>, each flaw costs many
/// times the flaw before it, so that a few small flaws do not outweigh a grave one.
/// </summary>
internal static class FitCost
{
    public const long Exact = 0;

    /// <summary>
    /// The type can read the value, but is wider than the value needs: a string can hold "2000-01-01", but a date fits
    /// it exactly.
    /// </summary>
    public const long Loose = 64;

    /// <summary>
    /// An integer type can read the number only after a repair, as for <c>12.0</c>. This costs more than any type that
    /// reads the number as it is.
    /// </summary>
    public const long Respelled = 4 * Loose;

    /// <summary>The value is not among those that an enum lists.</summary>
    public const long UnlistedValue = 20 * Loose;

    /// <summary>A number in a string, where that is allowed. Every case that takes a string fits better.</summary>
    public const long Quoted = 2 * UnlistedValue;

    /// <summary>The JSON has a field that the type lacks, so reading would drop the field.</summary>
    public const long LostField = 1000 * Loose;

    /// <summary>The upper limit on the cost of a list whose items can all be read.</summary>
    public const long ManyFlawedItems = 100 * LostField;

    /// <summary>The JSON has a field that a closed case forbids. The case can still be read, without the field.</summary>
    public const long ForbiddenField = 500 * LostField;

    /// <summary>The JSON lacks a field that the type requires, or has null where the type allows none.</summary>
    public const long MissingField = 1000 * LostField;

    /// <summary>A field or an item holds a value that its type cannot read.</summary>
    public const long WrongField = 10 * MissingField;

    /// <summary>A field holds a value that its <c>[AllowedValues]</c> rules out.</summary>
    public const long WrongConstant = 100 * WrongField;

    /// <summary>The type cannot read the value at all.</summary>
    public const long Impossible = long.MaxValue;

    /// <summary>
    /// The lower limit on the cost of a catch-all case of a union, such as <c>JsonElement</c>. It lies just below the
    /// cost of a missing field, so the catch-all wins only over cases that would fail to read the value.
    /// </summary>
    public const long LastResort = MissingField - 1;

    /// <summary>
    /// The upper limit on the cost of a field whose property has a converter that we know nothing about. Such a
    /// converter may read JSON that the property's type alone could not. So even a value that seems not to fit costs a
    /// little less than a lost field.
    /// </summary>
    public const long UnknownConverter = LostField - 1;

    /// <summary>Gives what a field or an item adds to the cost of the value that holds it.</summary>
    public static long OfPart(long partCost)
    {
        // A part that cannot be read makes the whole costly, but not impossible.
        if (partCost >= MissingField)
        {
            return Math.Min(partCost, WrongField);
        }

        // Each level of nesting divides a cost by four, so a flaw counts less the deeper it lies. The upper limit keeps
        // a part that can be read cheaper than a field that would be dropped.
        long quarterRoundedUp = (partCost + 3) / 4;
        return Math.Min(quarterRoundedUp, LostField / 2);
    }
}
