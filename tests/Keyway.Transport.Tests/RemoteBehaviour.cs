namespace Keyway.Transport.Tests;

/// <summary>What every transport adds to the shared behaviour, because the caller is somebody else.</summary>
public abstract class RemoteBehaviour : Behaviour
{
    [Fact]
    public async Task An_unexpected_exception_is_logged_and_tells_the_caller_nothing()
    {
        var error = await Assert.ThrowsAsync<RemoteException>(() => Client.SendAsync(Bank.Accounts.Crash).Soon());
        var midway = await Assert.ThrowsAsync<RemoteException>(() =>
            Client.SendAsync(Bank.Accounts.Watch, "crash").CountAsync().Soon()
        );
        Assert.DoesNotMatch("secret|InvalidOperation", error.Message + midway.Message);
        Assert.Equal(
            "Error: The handler of accounts.crash failed. A secret.\nError: The handler of accounts.watch failed. A secret.",
            Log.Text
        );
    }

    [Fact]
    public async Task Content_that_its_types_rule_out_reaches_no_handler()
    {
        var invalid = await Assert.ThrowsAsync<InvalidContentException>(() =>
            Client.SendAsync(Bank.Accounts.Open, new NewAccount("Owner", 1, [null!])).Soon()
        );
        Assert.Equal(["tags"], invalid.Errors.Keys);
    }

    [Fact]
    public async Task An_action_kept_in_process_is_not_sent() =>
        Assert.Contains(
            "[InProcess]",
            (
                await Assert.ThrowsAsync<InvalidOperationException>(async () =>
                    await Client.SendAsync(Bank.Accounts.Audit)
                )
            ).Message,
            StringComparison.Ordinal
        );
}
