using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>The code that other NATS clients and tools read from an error reply.</summary>
public sealed class ErrorCodeTests
{
    [Fact]
    public async Task A_busy_refusal_has_the_code_503()
    {
        await using Cluster cluster = await Cluster.StartAsync(withJetStream: false);
        await cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Stamp, (_, _, _) => throw new RefusedException(RefusalReason.Busy, "Not now."))
        );

        NatsMsg<string> reply = await cluster.Client.RequestAsync<string, string>(
            "post.call.letters.stamp",
            "1",
            replyOpts: new NatsSubOpts { Timeout = Patience.Limit }
        );

        Assert.Equal("503", reply.Headers!["Nats-Service-Error-Code"]);
    }
}
