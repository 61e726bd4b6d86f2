namespace Keyway.Transport.Tests;

/// <summary>In a class of its own, so that other tests run while it waits out the usual timeout.</summary>
public sealed class DeadlineTests
{
    [Fact]
    public async Task The_usual_timeout_cancels_a_handler_but_not_that_of_a_later_call()
    {
        await using Cluster cluster = await Cluster.StartAsync(withJetStream: false);
        var cancelled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await cluster.AddWorkerAsync(post =>
            post.Handle(Post.Letters.Stamp, (_, _, cancellation) => new($"{cancellation.IsCancellationRequested}"))
                .Handle(Post.Letters.Send, async (_, _, cancellation) =>
                {
                    await Task.Delay(Timeout.Infinite, cancellation)
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    cancelled.SetResult();
                    throw new OperationCanceledException(cancellation);
                })
        );
        Dispatcher<Post> client = cluster.Client.CreateDispatcher<Post>();

        var late = await Assert.ThrowsAsync<TransportException>(() =>
            client.SendAsync(Post.Letters.Send, new("a")).AsTask().WaitAsync(TimeSpan.FromMinutes(2))
        );
        Assert.Equal(TransportFault.Timeout, late.Fault);
        await cancelled.Task.Soon();
        Assert.Equal("False", await client.SendAsync(Post.Letters.Stamp, 1).Soon());
    }
}
