using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// A worker's subscriptions: one for cancellations, and one for each action that it serves. An action's subscription
/// hands its messages to the <see cref="CallServer"/>. It is in a queue group, so NATS gives each message to only one
/// worker of that group.
/// </summary>
internal sealed class CallSubscriptions(WorkerContext worker, CallServer server, CancellableCalls cancellableCalls)
{
    // All services share this group, so that a call is handled once even if two services serve its action.
    private const string CallQueueGroup = "keyway";

    private readonly List<DirectSubscription> _actionSubscriptions = [];
    private DirectSubscription? _cancelSubscription;

    public async Task StartAsync(IEnumerable<ServedAction> actions, CancellationToken cancellationToken)
    {
        INatsConnection connection = worker.Connection;
        _cancelSubscription = new DirectSubscription(connection, worker.Subjects.Cancel, queueGroup: null, message =>
            cancellableCalls.Cancel(message.Headers.Find(CallHeaders.CallId) ?? "")
        );
        _actionSubscriptions.AddRange(actions.Select(CreateSubscription));

        await connection.AddSubAsync(_cancelSubscription, cancellationToken).ConfigureAwait(false);
        foreach (DirectSubscription subscription in _actionSubscriptions)
        {
            await connection.AddSubAsync(subscription, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Leaves the queue groups. Messages that the NATS server has already sent here are still served, and running
    /// calls can still be cancelled.
    /// </summary>
    public async Task DrainAsync(CancellationToken cancellationToken)
    {
        if (worker.Connection.IsOpen())
        {
            IEnumerable<Task> drains = _actionSubscriptions.Select(each => each.DrainAsync(cancellationToken).AsTask());
            await Task.WhenAll(drains).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await DisposeQuietlyAsync(_actionSubscriptions).ConfigureAwait(false);
    }

    /// <summary>Ends all subscriptions at once.</summary>
    public Task CloseAsync()
    {
        List<DirectSubscription> all = [.. _actionSubscriptions];
        if (_cancelSubscription is not null)
        {
            all.Add(_cancelSubscription);
        }

        return DisposeQuietlyAsync(all);
    }

    private static async Task DisposeQuietlyAsync(IEnumerable<DirectSubscription> subscriptions)
    {
        IEnumerable<Task> disposals = subscriptions.Select(each => each.DisposeAsync().AsTask());
        await Task.WhenAll(disposals).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private DirectSubscription CreateSubscription(ServedAction action)
    {
        // An event must reach every service, so for events each service is a group of its own.
        string queueGroup = action.Action.IsEvent ? worker.Service : CallQueueGroup;
        string subject = worker.Subjects.Live(action.Action);
        return new DirectSubscription(worker.Connection, subject, queueGroup, message =>
            server.Receive(action, message)
        );
    }
}
