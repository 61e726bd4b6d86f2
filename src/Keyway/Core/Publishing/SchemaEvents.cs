using System.Collections.Concurrent;
using System.Diagnostics;

namespace Keyway;

/// <summary>Finds the events of one schema that take a value. A container has one for each of its schemas.</summary>
internal abstract class SchemaEvents
{
    public abstract string SchemaName { get; }

    /// <summary>The events whose content type the value has, in the order of the schema's actions.</summary>
    public abstract EventRaiser[] Taking(object fact);
}

/// <summary>The events of this schema.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SchemaEvents<TSchema> : SchemaEvents
    where TSchema : ISchema<TSchema>
{
    public static readonly SchemaEvents<TSchema> Instance = new();

    // A schema may have thousands of events, so they are searched only for the first value of each class.
    private readonly ConcurrentDictionary<Type, EventRaiser<TSchema>[]> _byTypeOfValue = [];

    public override string SchemaName => typeof(TSchema).Name;

    private EventRaiser<TSchema>[] All => field ??= ListEvents();

    public override EventRaiser<TSchema>[] Taking(object fact) =>
        _byTypeOfValue.GetOrAdd(fact.GetType(), static (_, value) => Instance.Search(value), fact);

    public ValueTask PublishAsync(Dispatcher<TSchema> dispatcher, object fact, CancellationToken cancellationToken)
    {
        EventRaiser<TSchema>[] events = Taking(fact);
        if (events.Length == 0)
        {
            return Publication.RefuseAsync(fact, [this]);
        }

        return Publication.RaiseEachAsync(
            events,
            static (raiser, dispatcher, fact, token) => raiser.RaiseAsync(dispatcher, fact, token),
            dispatcher,
            fact,
            cancellationToken
        );
    }

    private EventRaiser<TSchema>[] Search(object fact) => Array.FindAll(All, raiser => raiser.Takes(fact));

    private static EventRaiser<TSchema>[] ListEvents()
    {
        return SchemaInfo<TSchema>
            .Instance.Actions.Where(key => key.IsEvent && key.ContentType is not null)
            .Select(EventRaiser<TSchema>.For)
            .ToArray();
    }
}
