using System.Reflection;
using System.Runtime.CompilerServices;

namespace Keyway.Transport.Tests;

/// <summary>The transport that docs/own-transport.md builds.</summary>
public sealed class OverOwnTransport : RemoteBehaviour
{
    [Theory]
    [InlineData("Frames")]
    [InlineData("TcpServer")]
    [InlineData("TcpSender")]
    public void The_manual_shows_the_code_that_is_tested(string file)
    {
        string source = Checkout.Read($"tests/Keyway.Transport.Tests/OwnTransport/{file}.cs");
        string code = source[source.IndexOf("/// <summary>", StringComparison.Ordinal)..];

        Assert.Contains(code, Checkout.Read("docs/own-transport.md"), StringComparison.Ordinal);
    }

    [Fact]
    public void It_has_no_access_to_internals()
    {
        IEnumerable<string> friends = typeof(CallerInfo)
            .Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName);

        Assert.Contains("Keyway.Nats", friends);
        Assert.DoesNotContain(typeof(TcpSender).Assembly.GetName().Name, friends);
    }

    protected override Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client) =>
        Task.FromResult(Own(new TcpRig<Bank>(BuildBank())).CreateClient(client));
}
