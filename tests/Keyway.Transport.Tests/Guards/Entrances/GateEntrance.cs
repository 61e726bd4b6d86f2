using System.Text;
using Keyway.Transports;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>The public gate, as somebody's own transport uses it after proving who the user is.</summary>
internal sealed class GateEntrance(bool appliesPolicies) : MessageEntrance(appliesPolicies)
{
    private ServiceProvider? _services;
    private Func<string, byte[], CallerInfo, ValueTask<CallReply>>? _serve;

    public override Task OpenAsync<TSchema>(ServerSetUp setUp)
    {
        _services = AddServices(new ServiceCollection(), setUp).BuildServiceProvider();
        var gate = new Gate<TSchema>(_services.GetRequiredService<Dispatcher<TSchema>>(), "test");
        _serve = (name, content, caller) => gate.ServeAsync(name, content, caller);
        return Task.CompletedTask;
    }

    public override ValueTask DisposeAsync() => _services?.DisposeAsync() ?? default;

    protected override async Task<string> SendAsync(RawCall call, Visitor visitor)
    {
        CallReply reply = await _serve!(call.Name, call.ContentBytes, new CallerInfo(visitor.User));
        return Encoding.UTF8.GetString(reply.Json.Span);
    }
}
