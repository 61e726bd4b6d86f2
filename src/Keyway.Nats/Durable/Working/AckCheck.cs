using System.Diagnostics;
using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>
/// Keeps an acknowledgement from landing on another message. The server applies an acknowledgement to whichever message
/// has that sequence number now. After a stream was deleted or restored, new messages get numbers that old ones had.
/// </summary>
internal sealed class AckCheck(WorkerContext worker, JetStreamApi api, StreamNotices notices)
{
    /// <summary>
    /// A delivery younger than this needs no check, which spares quick handlers a request. In return, a worker waits for
    /// longer than this before it creates a consumer. Until then, a stray acknowledgement reaches no consumer. A restore
    /// brings a consumer back at once, so a young delivery is checked too if the server has announced a change since.
    /// </summary>
    public static readonly TimeSpan TrustedAge = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromMilliseconds(250);

    private bool _isPermitted = true;

    /// <summary>Finds out whether this NATS user may read a stream's messages, and warns if not.</summary>
    public async ValueTask ProbeAsync(string stream, CancellationToken token)
    {
        try
        {
            var request = new JsonObject { ["seq"] = long.MaxValue };
            await api.RequestAsync($"STREAM.MSG.GET.{stream}", request, token).ConfigureAwait(false);
        }
        catch (NatsJSApiException)
        {
            // No message has that number, but the server has let the question through.
        }
        catch (PublishDeniedException denied)
        {
            _isPermitted = false;
            worker.Logger.AcksUnchecked(denied.Message);
        }
    }

    /// <summary>Whether the delivery's sequence number still belongs to the delivered message.</summary>
    /// <exception cref="Exception">JetStream has not answered within the worker's timeout.</exception>
    public ValueTask<bool> IsStillStoredAsync(DurableDelivery delivery)
    {
        bool isYoung = Stopwatch.GetElapsedTime(delivery.AskedAt) < TrustedAge;
        bool isTrusted = isYoung && worker.Connection.IsOpen() && !notices.CameSince(delivery.AskedAt);
        if (!_isPermitted || isTrusted)
        {
            return new(true);
        }

        return AskUntilAnsweredAsync(delivery.Origin);
    }

    private async ValueTask<bool> AskUntilAnsweredAsync(NatsJSMsgMetadata origin)
    {
        using var deadline = new CancellationTokenSource(worker.Options.Timeout);
        var request = new StreamMsgGetRequest { Seq = origin.Sequence.Stream };
        while (true)
        {
            try
            {
                await worker.Connection.EnsureOpenAsync(Timeout.InfiniteTimeSpan, deadline.Token).ConfigureAwait(false);
                StoredMessage? stored = await api.FindMessageAsync(origin.Stream, request, deadline.Token)
                    .ConfigureAwait(false);

                // The NATS client gives a delivery's time only to the millisecond.
                return stored?.Time.ToUnixTimeMilliseconds() == origin.Timestamp.ToUnixTimeMilliseconds();
            }
            catch (NatsException exception) when (JetStreamErrors.IsUnanswered(exception))
            {
                await Task.Delay(PauseBetweenAttempts, deadline.Token).ConfigureAwait(false);
            }
        }
    }
}
