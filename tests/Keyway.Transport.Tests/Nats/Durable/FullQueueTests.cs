using System.Text.Json.Nodes;

namespace Keyway.Transport.Tests;

/// <summary>A full stream refuses new messages, and keeps those that it confirmed.</summary>
public abstract class FullQueueTests(NatsRelease release) : DurableTests(release)
{
    [Theory]
    [InlineData("""{ "max_msgs": 100 }""")]
    [InlineData("""{ "max_msgs_per_subject": 100 }""")]
    public async Task A_queue_with_room_for_100_refuses_200_of_300_and_has_room_again_later(string limit)
    {
        await Queue.EnqueueAsync(Stamp(0));
        await Admin.ChangeStreamAsync(QueueStream, limit);

        int[] confirmed = await ConfirmedAsync(Enumerable.Range(1, 299), Stamp);

        Assert.Equal(Enumerable.Range(1, 99), confirmed);
        await AddWorkerAsync();
        Assert.Equal(Enumerable.Range(0, 100), await NextNumbersAsync(100));
        await UntilEmptyAsync();
        Assert.True(await Queue.EnqueueAsync(Stamp(300)));
    }

    [Theory]
    [InlineData("""{ "max_msgs": 10 }""")]
    [InlineData("""{ "max_msgs_per_subject": 10 }""")]
    [InlineData("""{ "max_bytes": 2000 }""")]
    public async Task A_full_queue_that_the_first_release_made_keeps_all_that_it_confirmed(string limit)
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await Admin.ChangeStreamAsync(QueueStream, limit);

        int[] confirmed = await ConfirmedAsync(Enumerable.Range(0, 50), Stamp);

        Assert.InRange(confirmed.Length, 10, 20);
        await AddWorkerAsync();
        Assert.Equal(confirmed, await NextNumbersAsync(confirmed.Length));
    }

    [Fact]
    public async Task A_full_stream_of_events_refuses_too()
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await Admin.ChangeStreamAsync(EventStream, """{ "max_msgs": 3 }""");

        int[] confirmed = await ConfirmedAsync(Enumerable.Range(0, 5), number => Arrived($"{number}"));

        Assert.Equal([0, 1, 2], confirmed);
        await AddWorkerAsync();
        Assert.Equal(confirmed, await NextNumbersAsync(3));
    }

    [Theory]
    [InlineData(QueueStream)]
    [InlineData(EventStream)]
    [InlineData(DeadStream)]
    public async Task A_worker_makes_an_old_stream_refuse_and_changes_no_other_setting(string stream)
    {
        const string Tuning = """
            { "description": "Ours", "max_msgs": 9, "max_msg_size": 9000, "duplicate_window": 9000000000 }
            """;
        await FirstRelease.CreateStreamsAsync(JetStream);
        await Admin.ChangeStreamAsync(stream, Tuning);
        JsonNode before = await Admin.SettingsAsync(stream);

        await AddWorkerAsync();

        JsonNode expected = Admin.Merge(before, """{ "discard": "new" }""");
        Assert.Equal(expected.ToJsonString(), (await Admin.SettingsAsync(stream)).ToJsonString());
    }

    [Fact]
    public async Task While_the_dead_letters_are_full_a_failed_message_stays_in_the_queue()
    {
        await FirstRelease.CreateStreamsAsync(JetStream);
        await Admin.ChangeStreamAsync(DeadStream, """{ "max_msgs": 1 }""");
        var options = new NatsWorkerOptions
        {
            Durable = true,
            RetryDelays = [],
            ClaimTimeout = TimeSpan.FromSeconds(1),
        };
        await AddStamperAsync(FailAsync, options);
        await Queue.EnqueueAsync(Stamp(1));
        DeadLetter first = await DeadLetterAsync();
        await UntilEmptyAsync();

        await Queue.EnqueueAsync(Stamp(2));
        Assert.Equal([1, 2], await NextNumbersAsync(2));
        await Task.Delay(TimeToGoWrong);

        Assert.Equal((first.Id, 1), ((await DeadLetterAsync()).Id, await StoredAsync(QueueStream)));
        await Queue.DiscardAsync(first.Id);
        Assert.Equal("2"u8.ToArray(), (await DeadLetterAsync()).RawContent.ToArray());

        Task FailAsync(int number, CancellationToken cancellation)
        {
            Witness.Saw($"{number}");
            throw new InvalidOperationException();
        }
    }

    /// <summary>Enqueues with a new enqueuer, and gives the numbers that were not refused as busy.</summary>
    private async Task<int[]> ConfirmedAsync(IEnumerable<int> numbers, Func<int, Message<Post>> toMessage)
    {
        var queue = new NatsQueue<Post>(Cluster.Client);
        List<int> confirmed = [];
        foreach (int number in numbers)
        {
            try
            {
                await queue.EnqueueAsync(toMessage(number));
                confirmed.Add(number);
            }
            catch (RefusedException refused)
            {
                Assert.Equal(RefusalReason.Busy, refused.Reason);
            }
        }

        return [.. confirmed];
    }

    public sealed class OnInstalledServer() : FullQueueTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : FullQueueTests(NatsRelease.Current);
}
