using System.Text;
using System.Text.Json;
using Keyway.Transports;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>The public gate and its dispatcher, with input that a well-behaved transport would not give them.</summary>
public sealed class GateTests : IAsyncDisposable
{
    private static readonly CallerInfo Anybody = new();

    private readonly ServiceProvider _services = new ServiceCollection()
        .AddSingleton<Witness>()
        .AddScoped<Ledger>()
        .AddBank()
        .BuildServiceProvider(validateScopes: true);

    private Dispatcher<Bank> Handlers => _services.GetRequiredService<Dispatcher<Bank>>();

    public ValueTask DisposeAsync() => _services.DisposeAsync();

    [Theory]
    [InlineData("""{"name": "accounts.sum", "content": [1, 2]}""")]
    [InlineData("\uFEFF{\"content\": [1, 2], \"name\": \"accounts.sum\"}")]
    public async Task A_message_that_holds_its_name_is_served(string message)
    {
        CallReply reply = await new Gate<Bank>(Handlers, "test").ServeMessageAsync(Utf8(message), Anybody);

        Assert.Equal((CallReplyKind.Result, "3"), (reply.Kind, Encoding.UTF8.GetString(reply.Json.Span)));
    }

    [Theory]
    [InlineData("""{"name": "accounts.audit"}""", "unknown_action", "no action named \"accounts.audit\"")]
    [InlineData("""{"name": "accounts.summ"}""", "unknown_action", "The nearest is \"accounts.sum\"")]
    [InlineData("""{"name": "accounts.sum", "content": "1"}""", "invalid_content", "$.content is a string")]
    [InlineData("""{"content": 1}""", "invalid_message", "no name")]
    [InlineData("""{"name": """, "invalid_message", "cannot be read as JSON")]
    [InlineData(
        """{"name": "accounts.echo", "content": "this text is too long for the limit of this gate"}""",
        "refused",
        "MaxMessageSize"
    )]
    public async Task A_bad_message_gives_an_error_that_names_the_cause(string message, string kind, string cause)
    {
        var gate = new Gate<Bank>(Handlers, "test", new JsonSettings { MaxMessageSize = 64 });

        CallReply reply = await gate.ServeMessageAsync(Utf8(message), Anybody);

        JsonElement error = JsonElement.Parse(reply.Json.Span);
        Assert.Equal((CallReplyKind.Error, kind), (reply.Kind, error.GetProperty("kind").GetString()));
        Assert.Contains(cause, error.GetProperty("message").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_action_kept_in_process_is_not_listed()
    {
        IReadOnlyList<ActionInfo> actions = new Gate<Bank>(Handlers, "test").Actions;

        Assert.Contains(Bank.Accounts.Sum, actions);
        Assert.DoesNotContain(Bank.Accounts.Audit, actions);
    }

    [Fact]
    public void A_dispatcher_with_a_caller_of_its_own_cannot_be_served() =>
        Assert.Throws<ArgumentException>(() => new Gate<Bank>(Handlers.WithCaller(Anybody), "test"));

    [Fact]
    public async Task A_broken_connection_is_a_transport_error()
    {
        Dispatcher<Bank> client = RemoteDispatcher.Create<Bank>("test", (_, _) => throw new IOException("Gone."));

        var error = await Assert.ThrowsAsync<TransportException>(() => client.SendAsync(Bank.Accounts.Sum, [1]).Soon());

        Assert.Equal(TransportFault.Disconnected, error.Fault);
    }

    [Theory]
    [InlineData(CallReplyKind.Result)]
    [InlineData(CallReplyKind.Error)]
    [InlineData(CallReplyKind.Stream)]
    public async Task A_reply_that_does_not_fit_is_a_bad_reply(CallReplyKind kind)
    {
        CallReply reply = kind switch
        {
            CallReplyKind.Result => CallReply.Result(Utf8("<html>")),
            CallReplyKind.Error => CallReply.Error(Utf8("<html>")),
            _ => CallReply.Stream(AsyncEnumerable.Empty<CallReply>()),
        };
        Dispatcher<Bank> client = RemoteDispatcher.Create<Bank>("test", (_, _) => new(reply));

        var error = await Assert.ThrowsAsync<TransportException>(() => client.SendAsync(Bank.Accounts.Sum, [1]).Soon());

        Assert.Equal(TransportFault.BadReply, error.Fault);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
