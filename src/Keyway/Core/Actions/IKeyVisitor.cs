using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// Gets a key back with its type arguments. Code that holds only a <see cref="Key{TSchema}"/> implements this to make
/// an object that is generic over the action's content and result, such as its JSON codec. It needs no reflection, so
/// it works under Native AOT, and the key need not know what is made.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <typeparam name="TProduct">What the visitor makes.</typeparam>
internal interface IKeyVisitor<TSchema, out TProduct>
    where TSchema : ISchema<TSchema>
{
    /// <summary>Called for an action whose result is not a stream.</summary>
    TProduct Visit<TContent, TResult>(Key<TSchema, TContent, TResult> key);

    /// <summary>Called for an action whose result is a stream.</summary>
    TProduct VisitStream<TContent, TItem>(StreamKey<TSchema, TContent, TItem> key);
}
