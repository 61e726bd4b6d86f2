using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Makes the destination that sends a dispatcher's calls over NATS. It gives each event an
/// <see cref="EventPublisher"/>, and each other action a <see cref="CallSender"/>.
/// </summary>
internal static class NatsDestination
{
    public static Destination<TSchema> Create<TSchema>(INatsConnection connection, NatsOptions options)
        where TSchema : ISchema<TSchema>
    {
        return new RemoteDestination<TSchema>(NatsTracing.SystemName, options.Json, CreateSender);

        SendBytes CreateSender(RemoteAction remote)
        {
            var subjects = Subjects.Of<TSchema>(options);
            if (remote.Action.IsEvent)
            {
                return new EventPublisher(connection, options, subjects, remote.Action).PublishAsync;
            }

            return new CallSender(connection, options, subjects, remote).CallAsync;
        }
    }
}
