using System.Diagnostics;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>Raises one event with a value whose type is known only at run time.</summary>
internal abstract class EventRaiser
{
    /// <summary>Whether the value has the event's content type.</summary>
    public abstract bool Takes(object fact);

    /// <summary>Raises the event through the dispatcher that the services have for its schema.</summary>
    public abstract ValueTask RaiseAsync(IServiceProvider services, object fact, CancellationToken cancellationToken);
}

/// <summary>Raises one event of this schema.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal abstract class EventRaiser<TSchema> : EventRaiser
    where TSchema : ISchema<TSchema>
{
    /// <summary>Makes the raiser of an event that has content.</summary>
    public static EventRaiser<TSchema> For(Key<TSchema> key) => key.Accept(new Factory());

    /// <summary>Raises the event with a value that it takes.</summary>
    public abstract ValueTask RaiseAsync(
        Dispatcher<TSchema> dispatcher,
        object fact,
        CancellationToken cancellationToken
    );

    public sealed override ValueTask RaiseAsync(
        IServiceProvider services,
        object fact,
        CancellationToken cancellationToken
    ) => RaiseAsync(services.GetDispatcher<TSchema>(), fact, cancellationToken);

    [DebuggerNonUserCode]
    [StackTraceHidden]
    private sealed class Typed<TContent>(Key<TSchema, TContent, None> key) : EventRaiser<TSchema>
    {
        public override bool Takes(object fact) => fact is TContent;

        public override ValueTask RaiseAsync(
            Dispatcher<TSchema> dispatcher,
            object fact,
            CancellationToken cancellationToken
        ) => dispatcher.SendAsync(key, (TContent)fact, cancellationToken);
    }

    // An event returns nothing, so its result is None and never a stream.
    private sealed class Factory : IKeyVisitor<TSchema, EventRaiser<TSchema>>
    {
        public EventRaiser<TSchema> Visit<TContent, TResult>(Key<TSchema, TContent, TResult> key) =>
            new Typed<TContent>((Key<TSchema, TContent, None>)(object)key);

        public EventRaiser<TSchema> VisitStream<TContent, TItem>(StreamKey<TSchema, TContent, TItem> key) =>
            throw new UnreachableException();
    }
}
