using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests;

/// <summary>A worker claims no more messages than it has places, over all its actions.</summary>
public abstract class WorkerRoomTests(NatsRelease release) : DurableTests(release)
{
    private const string TollStream = "toll~queue";
    private const int Lanes = 20;
    private const int Gates = 10;

    [Theory]
    [InlineData(128, 4000)]
    [InlineData(1, 200)]
    public async Task Two_workers_share_a_burst_over_200_actions(int places, int messages)
    {
        TollBar first = await AddTollWorkerAsync(places);
        TollBar second = await AddTollWorkerAsync(places);

        await Parallel.ForAsync(0, messages, async (number, _) => await EnqueueAtGateAsync(number));
        await Cluster.UntilAsync(() => first.Arrivals >= places && second.Arrivals >= places);
        await Task.Delay(TimeToGoWrong);

        Assert.Equal((places, places, 2 * places), (first.Arrivals, second.Arrivals, await ClaimedAsync(TollStream)));
        first.Open();
        second.Open();
        await UntilEmptyAsync(TollStream);
        Assert.Equal(messages, first.Arrivals + second.Arrivals);
    }

    [Fact]
    public async Task A_worker_with_one_place_finds_single_messages_among_200_idle_actions()
    {
        TollBar bar = await AddTollWorkerAsync(places: 1);
        bar.Open();

        foreach (int number in (int[])[199, 0, 77])
        {
            await EnqueueAtGateAsync(number);
            await UntilEmptyAsync(TollStream);
        }

        Assert.Equal(3, bar.Arrivals);
    }

    [Fact]
    public async Task Messages_and_events_share_the_places()
    {
        const int Places = 4;
        var bar = new TollBar();
        await Cluster.AddWorkerAsync(
            AddHandlers,
            new NatsWorkerOptions { Durable = true, MaxConcurrentCalls = Places }
        );

        for (int number = 0; number < 10; number++)
        {
            await Task.WhenAll(Queue.EnqueueAsync(Stamp(number)).Soon(), Queue.EnqueueAsync(Arrived("a")).Soon());
        }

        await Cluster.UntilAsync(() => bar.Arrivals >= Places);
        await Task.Delay(TimeToGoWrong);

        Assert.Equal(Places, await ClaimedAsync(QueueStream) + await ClaimedAsync(EventStream));
        bar.Open();
        await Cluster.UntilAsync(() => bar.Arrivals == 20);

        void AddHandlers(DispatcherBuilder<Post> post)
        {
            post.Handle(Post.Letters.Arrived, (_, _, _) => new ValueTask(bar.PassAsync()));
            post.Handle(Post.Letters.Stamp, async (_, _, _) =>
            {
                await bar.PassAsync();
                return "";
            });
        }
    }

    [Fact]
    public async Task An_action_that_is_always_busy_does_not_starve_another()
    {
        await EnqueueStampsAsync(0, 5);
        await Cluster.AddWorkerAsync(AddHandlers, new NatsWorkerOptions { Durable = true, MaxConcurrentCalls = 1 });
        await Cluster.UntilAsync(async () => (await ConsumerAsync()).Delivered.ConsumerSeq > 10);

        await Queue.EnqueueAsync(new PostMessage.Letters.Send(new Letter("rare")));

        Assert.Equal("rare", await Witness.NextAsync());

        void AddHandlers(DispatcherBuilder<Post> post)
        {
            post.Handle(Post.Letters.Stamp, async (number, _, cancellation) =>
            {
                await Queue.EnqueueAsync(Stamp(number), cancellationToken: cancellation);
                return "";
            });
            post.Handle(Post.Letters.Send, (letter, _, _) =>
            {
                Witness.Saw(letter.Text);
                return ValueTask.FromResult("");
            });
        }
    }

    [Fact]
    public async Task A_late_rejection_of_an_earlier_pull_makes_a_worker_claim_no_extra_message()
    {
        var bar = new TollBar();
        await AddStamperAsync(
            (_, _) => bar.PassAsync(),
            new NatsWorkerOptions { Durable = true, MaxConcurrentCalls = 1 }
        );
        await using INatsSub<byte[]> pulls = await Cluster.Client.SubscribeCoreAsync<byte[]>(
            "$JS.API.CONSUMER.MSG.NEXT.>"
        );

        // A consumer's new leader rejects the pulls that it has inherited, also one that has ended since.
        await (await pulls.Msgs.ReadAsync().Soon()).ReplyAsync("");
        await pulls.Msgs.ReadAsync().Soon();
        await EnqueueStampsAsync(0, 3);
        await Cluster.UntilAsync(() => bar.Arrivals == 1);
        await Task.Delay(TimeToGoWrong);

        Assert.Equal(1, await ClaimedAsync(QueueStream));
    }

    private async Task<TollBar> AddTollWorkerAsync(int places)
    {
        var bar = new TollBar();
        var options = new NatsWorkerOptions { Durable = true, MaxConcurrentCalls = places };
        await Cluster.AddHostAsync(services => services.AddSingleton(bar).AddToll().AddNatsWorker<Toll>(options));
        return bar;
    }

    private async Task EnqueueAtGateAsync(int number)
    {
        string subject = $"toll.queue.lane{number / Gates % Lanes}.gate{number % Gates}";
        PubAckResponse answer = await JetStream.PublishAsync(subject, "");
        Assert.Null(answer.Error);
    }

    private async Task<int> ClaimedAsync(string stream)
    {
        var consumers = await JetStream.ListConsumersAsync(stream).ToListAsync();
        return consumers.Sum(consumer => (int)consumer.Info.NumAckPending);
    }

    public sealed class OnInstalledServer() : WorkerRoomTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : WorkerRoomTests(NatsRelease.Current);
}
