using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// Publishes to every schema of a container. It asks for a schema's dispatcher only to raise one of its events, so a
/// schema that takes no part is never set up.
/// </summary>
/// <param name="services">The scope that the publisher was taken from, or the container's root.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ContainerPublisher(IServiceProvider services) : IEventPublisher
{
    private SchemaEvents[] Schemas => field ??= [.. services.GetServices<SchemaEvents>()];

    public ValueTask PublishAsync(object fact, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fact);
        EventRaiser[] events = EventsTaking(fact);
        if (events.Length == 0)
        {
            return Publication.RefuseAsync(fact, Schemas);
        }

        return Publication.RaiseEachAsync(
            events,
            static (raiser, services, fact, token) => raiser.RaiseAsync(services, fact, token),
            services,
            fact,
            cancellationToken
        );
    }

    private EventRaiser[] EventsTaking(object fact)
    {
        EventRaiser[] events = [];
        foreach (SchemaEvents schema in Schemas)
        {
            EventRaiser[] ofSchema = schema.Taking(fact);
            events = events.Length == 0 ? ofSchema : [.. events, .. ofSchema];
        }

        return events;
    }
}
