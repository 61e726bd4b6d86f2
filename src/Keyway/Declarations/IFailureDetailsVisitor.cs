namespace Keyway;

/// <summary>
/// Gets the <c>TDetails</c> of a <see cref="FailureAttribute{TDetails}"/> as a type argument, so that a later layer can
/// make an object that is generic over that type. That needs no reflection, so it works under Native AOT.
/// </summary>
/// <typeparam name="TProduct">What the visitor makes.</typeparam>
internal interface IFailureDetailsVisitor<out TProduct>
{
    /// <summary>Called for a failure that is declared with no details.</summary>
    TProduct VisitWithoutDetails();

    /// <summary>Called for a failure that is declared with details.</summary>
    TProduct Visit<TDetails>();
}
