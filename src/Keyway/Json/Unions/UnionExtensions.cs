using System.Reflection;

namespace Keyway;

/// <summary>Reads and builds a <see cref="Union"/> that holds several cases. See <see cref="AnyOfAttribute"/>.</summary>
public static class UnionExtensions
{
    /// <summary>Gives the value of one case, or null if the union does not hold that case.</summary>
    /// <typeparam name="TCase">The type of the case.</typeparam>
    /// <param name="union">The union.</param>
    public static TCase? GetCase<TCase>(this Union union)
        where TCase : class
    {
        ArgumentNullException.ThrowIfNull(union);
        return union.HeldValues.OfType<TCase>().FirstOrDefault();
    }

    /// <summary>
    /// Gives a union that holds the cases of both, which travel as one object. Where two cases have the same member,
    /// the value of the earlier case is sent.
    /// </summary>
    /// <typeparam name="TUnion">The type of the union.</typeparam>
    /// <param name="union">The first cases.</param>
    /// <param name="other">The cases to add.</param>
    /// <exception cref="InvalidOperationException">The union is not marked with <see cref="AnyOfAttribute"/>.</exception>
    public static TUnion AndCase<TUnion>(this TUnion union, TUnion other)
        where TUnion : Union
    {
        ArgumentNullException.ThrowIfNull(union);
        ArgumentNullException.ThrowIfNull(other);
        if (!union.GetType().IsDefined(typeof(AnyOfAttribute)))
        {
            string name = TypeNames.Of(union.GetType());
            throw new InvalidOperationException($"{name} holds one case at a time, because it has no [AnyOf].");
        }

        return (TUnion)union.Append(other);
    }
}
