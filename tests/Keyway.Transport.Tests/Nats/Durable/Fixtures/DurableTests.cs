using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests;

/// <summary>
/// Gives each test a server of its own, with a queue of the <see cref="Post"/> schema and an operator.
/// </summary>
public abstract class DurableTests(NatsRelease release) : IAsyncLifetime
{
    protected const string QueueStream = "post~queue";
    protected const string EventStream = "post~queued-event";
    protected const string DeadStream = "post~dead";
    protected const string StampConsumer = "letters~stamp";
    protected const string ArrivedConsumer = "audit~~letters~arrived";

    protected static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(10);
    protected static readonly TimeSpan Never = TimeSpan.FromHours(1);

    /// <summary>How long a test gives something wrong to happen, before it checks that it did not.</summary>
    protected static readonly TimeSpan TimeToGoWrong = TimeSpan.FromMilliseconds(500);

    protected static readonly NatsWorkerOptions ThreeAttempts = new()
    {
        Durable = true,
        Service = "audit",
        RetryDelays = [Moment, Moment],
    };

    private protected Cluster Cluster { get; private set; } = null!;

    protected NatsRelease Release => release;

    protected Witness Witness { get; } = new();

    protected NatsQueue<Post> Queue => field ??= new NatsQueue<Post>(Cluster.Client);

    protected NatsJSContext JetStream => field ??= new NatsJSContext(Cluster.Client);

    private protected Admin Admin => field ??= new Admin(Cluster.Client);

    public async ValueTask InitializeAsync() => Cluster = await StartClusterAsync();

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Cluster?.DisposeAsync() ?? default;
    }

    protected static Message<Post> Stamp(int number) => new PostMessage.Letters.Stamp(number);

    protected static Message<Post> Arrived(string text) => new PostMessage.Letters.Arrived(new Letter(text));

    protected static async Task<HealthReportEntry> HealthAsync(IHost worker)
    {
        HealthReport report = await worker.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync();
        return report.Entries.Values.Single();
    }

    /// <summary>Stops a worker in order, as its host does when the shutdown timeout has passed.</summary>
    protected static Task StopAtOnceAsync(IHost worker) => worker.StopAsync(new CancellationToken(true)).Soon();

    protected static void AssertMentions(string? text, params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));

    private protected virtual Task<Cluster> StartClusterAsync() => Cluster.StartAsync(release);

    /// <summary>Starts a worker that tells the witness of each stamp's number and each arrived letter's text.</summary>
    protected Task<IHost> AddWorkerAsync(NatsWorkerOptions? options = null, NatsOpts? connection = null)
    {
        return Cluster.AddWorkerAsync(AddHandlers, options ?? ThreeAttempts, connection);

        void AddHandlers(DispatcherBuilder<Post> post)
        {
            post.Handle(Post.Letters.Stamp, (number, _, _) => Tell(number.ToString(CultureInfo.InvariantCulture)));
            post.Handle(Post.Letters.Arrived, async (letter, _, _) =>
            {
                await Tell(letter.Text);
            });
        }

        ValueTask<string> Tell(string what)
        {
            Witness.Saw(what);
            return ValueTask.FromResult(what);
        }
    }

    /// <summary>Starts a worker that has only the given handler of stamps.</summary>
    protected Task<IHost> AddStamperAsync(
        Func<int, CancellationToken, Task> handler,
        NatsWorkerOptions? options = null,
        NatsOpts? connection = null
    )
    {
        return Cluster.AddWorkerAsync(
            post => post.Handle(Post.Letters.Stamp, StampAsync),
            options ?? ThreeAttempts,
            connection
        );

        async ValueTask<string> StampAsync(int number, IServiceProvider services, CancellationToken cancellation)
        {
            await handler(number, cancellation);
            return "";
        }
    }

    protected async Task EnqueueStampsAsync(int first, int count)
    {
        foreach (int number in Enumerable.Range(first, count))
        {
            await Queue.EnqueueAsync(Stamp(number));
        }
    }

    /// <summary>Waits for the next numbers that the witness is told, and gives them in order.</summary>
    protected async Task<List<int>> NextNumbersAsync(int count)
    {
        List<int> numbers = [];
        while (numbers.Count < count)
        {
            numbers.Add(int.Parse(await Witness.NextAsync(), CultureInfo.InvariantCulture));
        }

        return [.. numbers.Order()];
    }

    protected async Task AssertNothingMoreSeenAsync()
    {
        Witness.Saw("nothing more");
        Assert.Equal("nothing more", await Witness.NextAsync());
    }

    protected async Task<long> StoredAsync(string stream) =>
        (await JetStream.GetStreamAsync(stream)).Info.State.Messages;

    protected Task UntilEmptyAsync(string stream = QueueStream) =>
        Cluster.UntilAsync(async () => await StoredAsync(stream) == 0);

    protected async Task<ConsumerInfo> ConsumerAsync(string stream = QueueStream, string consumer = StampConsumer) =>
        (await JetStream.GetConsumerAsync(stream, consumer)).Info;

    protected async Task<DeadLetter> DeadLetterAsync()
    {
        await Cluster.UntilAsync(async () => await Queue.ReadDeadLettersAsync().AnyAsync());
        return await Queue.ReadDeadLettersAsync().SingleAsync();
    }

    /// <summary>Claims the next stamp, as a worker would that the test controls.</summary>
    protected async Task<INatsJSMsg<byte[]>> ClaimAsync()
    {
        INatsJSConsumer consumer = await JetStream.GetConsumerAsync(QueueStream, StampConsumer);
        return (await consumer.NextAsync<byte[]>().Soon())!;
    }
}
