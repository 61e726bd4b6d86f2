using NATS.Client.Core;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A NATS request, or for an event a message that is not stored.</summary>
internal sealed class NatsCallEntrance(bool appliesPolicies) : NatsEntrance(appliesPolicies)
{
    protected override NatsWorkerOptions Options { get; } = new() { Prefix = Prefix };

    protected override Task<string> SendAsync(RawCall call, Visitor visitor)
    {
        if (call.IsEvent)
        {
            return RaiseAsync(call, visitor);
        }

        return RequestAsync($"{Prefix}.call.{call.Name}", call, visitor, CancellationToken.None);
    }

    // A worker does not answer an event, but it logs a refusal. The event still goes as a request, because the NATS
    // server then says so if nobody listens.
    private async Task<string> RaiseAsync(RawCall call, Visitor visitor)
    {
        int refusalsBefore = CountRefusals();
        using var done = new CancellationTokenSource();
        Task request = RequestAsync($"{Prefix}.event.{call.Name}", call, visitor, done.Token);
        await Cluster.UntilAsync(() => Task.FromResult(HasEnded()));

        await done.CancelAsync();
        await request.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return "";

        bool HasEnded() =>
            request.IsCompletedSuccessfully || Visits.First.IsCompleted || CountRefusals() > refusalsBefore;

        int CountRefusals() => Cluster.Log.Text.AsSpan().Count($"not handled. {call.Name}");
    }

    private async Task<string> RequestAsync(string subject, RawCall call, Visitor visitor, CancellationToken token)
    {
        try
        {
            NatsMsg<string> reply = await Cluster.Client.RequestAsync<byte[], string>(
                subject,
                call.ContentBytes,
                HeadersOf(visitor),
                replyOpts: new NatsSubOpts { Timeout = Patience.Limit },
                cancellationToken: token
            );
            return reply.Data ?? "";
        }
        catch (NatsNoRespondersException)
        {
            return "No worker listens.";
        }
    }
}
