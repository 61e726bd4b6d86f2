using System.Text;
using Keyway.Transports;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests.Guards;

[Schema]
public sealed partial class Monument;

public interface IMonumentRules
{
    [Authorize(Roles = "admin")]
    static abstract int Engrave();
}

[Path<Monument>]
public sealed class MonumentStone : IMonumentRules
{
    public static int Engrave() => 1;

    public static int Read() => 2;
}

/// <summary>A static handler can get no witness, so its result shows that it ran.</summary>
public sealed class StaticHandlerTests
{
    [Theory]
    [InlineData("engrave", CallReplyKind.Error)]
    [InlineData("read", CallReplyKind.Result)]
    public async Task A_guard_on_a_static_method_of_an_interface_holds(string name, CallReplyKind expected)
    {
        var gate = new Gate<Monument>(new MonumentHandlers { MonumentStone = new() }.ToDispatcher(), "test");

        CallReply reply = await gate.ServeMessageAsync(Encoding.UTF8.GetBytes(new RawCall(name).ToMessage()), new());

        Assert.Equal(expected, reply.Kind);
    }
}
