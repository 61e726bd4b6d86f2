using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>
/// A replicated stream notes a message's id before it stores the message, and may keep the note after a refusal. The
/// test stands in for such a stream, with the answers that it gives to a second message of that id.
/// </summary>
public sealed class UnconfirmedIdTests() : DurableTests(NatsRelease.Installed)
{
    private const string FromVersion210 = """{"stream":"post~queue","seq":0,"duplicate":true}""";
    private const string FromLaterVersions = """
        {"error":{"code":409,"err_code":10158,"description":"duplicate message id is in process"},"stream":"post~queue","seq":0}
        """;

    [Theory]
    [InlineData(FromVersion210)]
    [InlineData(FromLaterVersions)]
    public async Task An_id_that_belongs_to_no_stored_message_is_no_confirmation(string answer)
    {
        await AnswerAsync(_ => answer);

        var error = await Assert.ThrowsAsync<TransportException>(() => Queue.EnqueueAsync(Stamp(1), "a").Soon());

        AssertMentions(error.Message, QueueStream, "same id");
    }

    [Theory]
    [InlineData(FromVersion210)]
    [InlineData(FromLaterVersions)]
    public async Task A_message_is_a_duplicate_once_the_first_of_its_id_is_stored(string answer)
    {
        const string Duplicate = """{"stream":"post~queue","seq":7,"duplicate":true}""";
        int attempts = 0;
        await AnswerAsync(attempt => (attempts = attempt) < 3 ? answer : Duplicate);

        bool isNew = await Queue.EnqueueAsync(Stamp(1), "a").Soon();

        Assert.Equal((false, 3), (isNew, attempts));
    }

    private protected override Task<Cluster> StartClusterAsync() => Cluster.StartAsync(withJetStream: false);

    private async Task AnswerAsync(Func<int, string> answerToAttempt)
    {
        INatsSub<byte[]> stream = await Cluster.Client.SubscribeCoreAsync<byte[]>("post.queue.>");
        _ = AnswerAllAsync();

        async Task AnswerAllAsync()
        {
            int attempt = 0;
            await foreach (NatsMsg<byte[]> message in stream.Msgs.ReadAllAsync())
            {
                await message.ReplyAsync(answerToAttempt(++attempt));
            }
        }
    }
}
