namespace Keyway;

/// <summary>
/// Gets the <c>TDetails</c> of a <see cref="FailureAttribute{TDetails}"/> as a type argument. That needs no reflection,
/// so it works under Native AOT, and the attribute need not know what is made.
/// </summary>
/// <typeparam name="TProduct">What the visitor makes.</typeparam>
internal interface IFailureDetailsVisitor<out TProduct>
{
    /// <summary>Called for a failure that is declared with no details.</summary>
    TProduct VisitWithoutDetails();

    /// <summary>Called for a failure that is declared with details.</summary>
    TProduct Visit<TDetails>();
}
