using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using static Keyway.Transport.Tests.DepotMessage;

namespace Keyway.Transport.Tests;

/// <summary>The headers and the user of durable messages.</summary>
public abstract class QueueHeaderTests(NatsRelease release) : DepotTests(release)
{
    public sealed class OnInstalledServer() : QueueHeaderTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : QueueHeaderTests(NatsRelease.Current);

    private const int MaxPayload = 1 << 20;
    private const int DeadLetterRoom = 4096;
    private const string WeighSubject = "depot.queue.parcels.weigh";

    private NatsQueue<Depot> Queue => field ??= new NatsQueue<Depot>(Cluster.Client);

    private NatsQueue<Depot> TrustedQueue => new(Cluster.Client, new NatsOptions { AllowStoredCredentials = true });

    private NatsJSContext JetStream => field ??= new NatsJSContext(Cluster.Client);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Headers_survive_a_retry_the_dead_letters_and_a_replay_and_are_never_logged(bool isEvent)
    {
        const string Expected = "nobody: Region=north; Tenant=acme";
        Desk.IsBroken = true;
        await AddWorkerAsync();
        NatsQueue<Depot> queue = Queue
            .WithHeader("Tenant", "old")
            .WithHeader("Region", "north")
            .WithHeader("TENANT", "acme");

        await queue.EnqueueAsync(isEvent ? new Parcels.Delivered() : new Parcels.Weigh("a"));
        DeadLetter dead = await DeadAsync();
        Assert.Equal((Expected, Expected), (await Witness.NextAsync(), await Witness.NextAsync()));
        Assert.Equal((2, "acme"), (dead.Headers.Count, dead.Headers["tenant"]));

        Desk.IsBroken = false;
        await Queue.WithHeader("Tenant", "the operator's").ReplayAsync(dead.Id);
        Assert.Equal(Expected, await Witness.NextAsync());
        Assert.DoesNotContain("acme", Cluster.Log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_message_is_stored_in_format_1_with_the_queues_headers_and_none_of_the_current_callers()
    {
        Dispatcher<Depot> front = Cluster.Client.CreateDispatcher<Depot>(depot =>
            depot.Handle(Depot.Parcels.Weigh, EnqueueAsync)
        );

        await front
            .WithHeader("Authorization", "clerk")
            .WithHeader("Region", "north")
            .SendAsync(Depot.Parcels.Weigh, "a");

        INatsJSStream stream = await JetStream.GetStreamAsync("depot~queue");
        StreamMsgGetResponse stored = await stream.GetAsync(new StreamMsgGetRequest { Seq = 1 });
        Assert.Equal(
            "NATS/1.0\r\nKeyway-Format: 1\r\nTenant: acme\r\nNats-Msg-Id: parcels.weigh:7\r\n\r\n",
            Encoding.ASCII.GetString(Convert.FromBase64String(stored.Message.Hdrs!))
        );

        async ValueTask<string> EnqueueAsync(string label, IServiceProvider services, CancellationToken cancellation)
        {
            await Queue.WithHeader("Tenant", "acme").EnqueueAsync(new Parcels.Weigh(label), id: "7", cancellation);
            return label;
        }
    }

    [Fact]
    public async Task Adding_a_header_leaves_the_original_queue_as_it_is()
    {
        await AddWorkerAsync();
        Queue.WithHeader("Tenant", "acme").WithHeader("Idempotency-Key", "1").WithHeader("Idempotency-Token", "1");

        await Queue.EnqueueAsync(new Parcels.Weigh("a"));

        Assert.Equal("nobody: ", await Witness.NextAsync());
    }

    [Fact]
    public void Credentials_are_refused_with_the_remedy_unless_the_options_allow_them()
    {
        string[] names =
        [
            "Authorization",
            "proxy-authorization",
            "COOKIE",
            "Set-Cookie",
            "X-Api-Key",
            "api_key",
            "X-Auth-Token",
            "X-Amz-Security-Token",
            "Ocp-Apim-Subscription-Key",
            "Client-Secret",
            "Password",
        ];
        foreach (string name in names)
        {
            var refusal = Assert.Throws<ArgumentException>(() => Queue.WithHeader(name, "hunter2"));
            Assert.Contains(nameof(NatsOptions.AllowStoredCredentials), refusal.Message, StringComparison.Ordinal);
            Assert.DoesNotContain("hunter2", refusal.Message, StringComparison.Ordinal);
            Assert.NotNull(TrustedQueue.WithHeader(name, "hunter2"));
        }
    }

    [Theory]
    [InlineData("Keyway-Format", "2")]
    [InlineData("nats-msg-id", "1")]
    [InlineData("Tenant", "a\r\nKeyway-Format: 2")]
    [InlineData("Tenant", "Nats-Msg-Id: 1")]
    [InlineData("X-Nats-Msg-Id", "1")]
    public void Text_that_could_become_or_hide_another_header_is_refused(string name, string value) =>
        Assert.Throws<ArgumentException>(() => TrustedQueue.WithHeader(name, value));

    [Fact]
    public async Task The_largest_message_that_is_accepted_has_room_to_be_a_dead_letter_and_be_replayed()
    {
        const int HeaderBytes = ushort.MaxValue - DeadLetterRoom;
        string value = new('v', HeaderBytes - "Note: \r\n".Length);
        string label = new('a', MaxPayload - DeadLetterRoom - HeaderBytes - "\"\"".Length);
        Desk.IsBroken = true;
        await AddWorkerAsync();

        await AssertTooLargeAsync(Queue.WithHeader("Note", value + "v"), label: "a");
        await AssertTooLargeAsync(Queue.WithHeader("Note", value), label + "a");
        await Queue.WithHeader("Note", value).EnqueueAsync(new Parcels.Weigh(label));

        DeadLetter dead = await DeadAsync();
        Assert.Equal(("broken: The scales are broken.", value), (dead.Reason, dead.Headers["Note"]));
        Assert.True(await Queue.ReplayAsync(dead.Id));
    }

    [Theory]
    [InlineData(10, MaxPayload - 50)]
    [InlineData(ushort.MaxValue - 30, 1)]
    public async Task Another_clients_message_that_leaves_no_room_for_a_reason_keeps_its_headers(
        int valueLength,
        int labelLength
    )
    {
        string value = new('v', valueLength);
        string label = new('a', labelLength);
        Desk.IsBroken = true;
        await AddWorkerAsync();

        await JetStream.PublishAsync(WeighSubject, $"\"{label}\"", headers: new NatsHeaders { ["Note"] = value });
        DeadLetter dead = await DeadAsync();
        Assert.Equal(value, dead.Headers["Note"]);

        await Queue.ReplayAsync(dead.Id);
        Assert.Equal(value, (await DeadAsync()).Headers["Note"]);
    }

    [Fact]
    public async Task Another_clients_header_is_left_out_of_a_dead_letter_only_if_it_could_become_or_hide_another_header()
    {
        Desk.IsBroken = true;
        await AddWorkerAsync();
        var headers = new NatsHeaders
        {
            ["Empty"] = "",
            ["Tag"] = new[] { "a", "b" },
            ["Lines"] = "a\nKeyway-Format: 2",
            ["Note"] = "Nats-Msg-Id: 1",
        };

        await JetStream.PublishAsync(WeighSubject, "\"a\"", headers: headers);

        Assert.Equal("Empty=; Tag=a, b", ParcelDesk.Describe((await DeadAsync()).Headers));
    }

    [Fact]
    public async Task Stored_credentials_open_a_guarded_action()
    {
        await AddAuthorizingWorkerAsync(headers => ParcelDesk.UserOf(headers));

        await TrustedQueue.WithHeader("Authorization", "clerk").EnqueueAsync(new Parcels.Unseal());

        Assert.Equal("clerk: Authorization=clerk", await Witness.NextAsync());
    }

    [Theory]
    [InlineData(false, "refused: The caller may not use this action.")]
    [InlineData(true, "refused: The content carries a message of parcels.unseal. The caller may not use this action.")]
    public async Task A_message_that_the_gate_refuses_is_a_dead_letter_at_once(bool isCarried, string reason)
    {
        await AddAuthorizingWorkerAsync(headers => ParcelDesk.UserOf(headers));
        Message<Depot> guarded = new Parcels.Unseal();
        Message<Depot> message = isCarried ? new Parcels.Forward(new Errand(guarded)) : guarded;

        await TrustedQueue.WithHeader("Authorization", "guest").EnqueueAsync(message);

        DeadLetter dead = await DeadAsync();
        Assert.Equal((1, reason), (dead.Attempts, dead.Reason));
        Assert.DoesNotContain("guest", Cluster.Log.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(typeof(IOException))]
    [InlineData(typeof(TaskCanceledException))]
    public async Task A_message_whose_check_failed_is_retried(Type failure)
    {
        int checks = 0;
        await AddAuthorizingWorkerAsync(headers =>
        {
            checks++;
            if (checks == 1)
            {
                throw (Exception)Activator.CreateInstance(failure)!;
            }

            return ParcelDesk.UserOf(headers);
        });

        await TrustedQueue.WithHeader("Authorization", "clerk").EnqueueAsync(new Parcels.Unseal());

        Assert.Equal("clerk: Authorization=clerk", await Witness.NextAsync());
        Assert.Equal(2, checks);
    }

    private static async Task AssertTooLargeAsync(NatsQueue<Depot> queue, string label)
    {
        var refused = await Assert.ThrowsAsync<RefusedException>(() =>
            queue.EnqueueAsync(new Parcels.Weigh(label)).Soon()
        );
        Assert.Equal(RefusalReason.TooLarge, refused.Reason);
    }

    private async Task<DeadLetter> DeadAsync()
    {
        await Cluster.UntilAsync(async () => await Queue.ReadDeadLettersAsync().AnyAsync());
        return await Queue.ReadDeadLettersAsync().SingleAsync();
    }
}
