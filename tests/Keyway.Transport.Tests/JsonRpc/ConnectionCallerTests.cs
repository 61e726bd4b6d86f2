using System.Security.Claims;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using static Keyway.Transport.Tests.IntercomCallers;

namespace Keyway.Transport.Tests;

/// <summary>Who the caller of a call on a connection is, and what that caller may do.</summary>
public sealed class ConnectionCallerTests : IAsyncDisposable
{
    private readonly Witness _witness = new();
    private readonly LogBook _log = new();
    private readonly ServiceCollection _services = [];
    private readonly JsonRpcConnection _server;
    private readonly JsonRpcConnection _client;
    private ServiceProvider? _container;

    public ConnectionCallerTests()
    {
        (_server, _client) = Wire.Pair(server: new JsonRpcOptions { Logger = _log });
        _client.Start(new IntercomHandlers { IntercomActions = new(_witness) }.ToDispatcher());
    }

    private Dispatcher<Intercom> Calls => _client.CreateDispatcher<Intercom>();

    public async ValueTask DisposeAsync()
    {
        await _client.DisposeAsync().Soon();
        await _server.DisposeAsync().Soon();
        _container?.Dispose();
    }

    [Fact]
    public async Task Each_call_has_the_connections_user_and_the_connections_headers_win()
    {
        _server.Start(BuildServed(), new CallerInfo(User("ada"), [new("Tenant", "acme")]));
        Dispatcher<Intercom> withHeaders = Calls.WithHeader("TENANT", "other").WithHeader("Key", "7");

        Assert.Equal("ada Tenant=acme", await Calls.SendAsync(Intercom.Who).Soon());
        Assert.Equal("ada Key=7 TENANT=acme", await withHeaders.SendAsync(Intercom.Who).Soon());
    }

    [Fact]
    public async Task Without_caller_authorization_even_an_admin_is_refused()
    {
        _server.Start(BuildServed(), new CallerInfo(User("ada", "admin")));

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => Calls.SendAsync(Intercom.Unlock).Soon());

        Assert.Contains("cannot check", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_policies_let_in_a_connections_user_who_has_the_role()
    {
        _services.AddCallerAuthorization();
        _server.Start(BuildServed(), new CallerInfo(User("ada", "admin")));

        Assert.Equal("ada", await Calls.SendAsync(Intercom.Unlock).Soon());
    }

    [Theory]
    [InlineData("bob", RefusalReason.Forbidden)]
    [InlineData(null, RefusalReason.Unauthenticated)]
    public async Task The_policies_refuse_any_other_peer(string? name, RefusalReason reason)
    {
        _services.AddCallerAuthorization();
        _server.Start(BuildServed(), new CallerInfo(name is null ? null : User(name)));

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => Calls.SendAsync(Intercom.Unlock).Soon());

        Assert.Equal(reason, refusal.Reason);
    }

    [Fact]
    public async Task A_user_that_one_calls_headers_prove_is_not_the_user_of_the_next_call()
    {
        _services.AddCallerAuthorization(FindAdminByToken);
        _server.Start(BuildServed());

        Assert.Equal("ada Token=ada", await Calls.WithHeader("Token", "ada").SendAsync(Intercom.Unlock).Soon());
        await Assert.ThrowsAsync<RefusedException>(() => Calls.SendAsync(Intercom.Unlock).Soon());
    }

    [Fact]
    public async Task A_calls_headers_cannot_replace_the_connections_user()
    {
        _services.AddCallerAuthorization(FindAdminByToken);
        _server.Start(BuildServed(), new CallerInfo(User("bob")));
        Dispatcher<Intercom> withToken = Calls.WithHeader("Token", "ada");

        await Assert.ThrowsAsync<RefusedException>(() => withToken.SendAsync(Intercom.Unlock).Soon());
    }

    [Fact]
    public async Task A_connection_that_a_handler_starts_does_not_have_that_handlers_caller()
    {
        await RunInHandlerOfAdminAsync(() => _server.Start(BuildServed()));

        Assert.Equal("nobody", await Calls.SendAsync(Intercom.Who).Soon());
        Assert.Equal("nobody Key=7", await Calls.WithHeader("Key", "7").SendAsync(Intercom.WhoLater).Soon());
    }

    [Fact]
    public async Task The_search_for_a_user_does_not_see_the_caller_who_started_the_connection()
    {
        _services.AddCallerAuthorization((_, _) => new(CallerInfo.Current.User));
        await RunInHandlerOfAdminAsync(() => _server.Start(BuildServed()));

        await Assert.ThrowsAsync<RefusedException>(() => Calls.SendAsync(Intercom.Unlock).Soon());
    }

    [Fact]
    public async Task A_handler_can_give_its_own_caller_to_a_connection()
    {
        await RunInHandlerOfAdminAsync(() => _server.Start(BuildServed(), CallerInfo.Current));

        Assert.Equal("root Secret=1", await Calls.SendAsync(Intercom.Who).Soon());
    }

    [Fact]
    public async Task A_callback_neither_sends_nor_sees_nor_changes_the_caller_of_the_call_that_it_interrupts()
    {
        _server.Start(BuildServed(), new CallerInfo(User("ada"), [new("Tenant", "acme")]));

        string[] callers = await Calls.WithHeader("Key", "7").SendAsync(Intercom.CallBack).Soon();

        Assert.Equal(["ada Key=7 Tenant=acme", "nobody", "ada Key=7 Tenant=acme"], callers);
    }

    [Fact]
    public async Task Each_notification_has_its_own_headers()
    {
        _server.Start(BuildServed(), new CallerInfo(User("ada")));

        await Calls.WithHeader("Key", "7").SendAsync(Intercom.Bell.Rang).Soon();
        await Calls.SendAsync(Intercom.Bell.Rang).Soon();

        Assert.Equal("ada Key=7", await _witness.NextAsync());
        Assert.Equal("ada", await _witness.NextAsync());
    }

    [Fact]
    public async Task The_items_and_the_clean_up_of_a_stream_have_the_caller_who_opened_it()
    {
        _server.Start(BuildServed());
        await using IAsyncEnumerator<string> first = Watch(key: "1");
        await using IAsyncEnumerator<string> second = Watch(key: "2");

        for (int round = 0; round < 3; round++)
        {
            await first.MoveNextAsync().Soon();
            await second.MoveNextAsync().Soon();
            Assert.Equal(("nobody Key=1", "nobody Key=2"), (first.Current, second.Current));
        }

        await first.DisposeAsync();
        Assert.Equal("nobody Key=1", await _witness.NextAsync());

        await RunInHandlerOfAdminAsync(() => _ = _server.DisposeAsync().AsTask());
        Assert.Equal("nobody Key=2", await _witness.NextAsync());
    }

    [Theory]
    [InlineData("admin", true)]
    [InlineData("guest", false)]
    public async Task A_guarded_action_is_suggested_only_to_a_peer_who_may_call_it(string role, bool isSuggested)
    {
        _services.AddCallerAuthorization();
        Dispatcher<Intercom> served = BuildServed();
        CallerInfo caller = new(User("ada", role));

        string answer = await AskByLineAsync(server => server.Start(served, caller), RawPeer.Request(1, "unlok"));

        Assert.Contains("-32601", answer, StringComparison.Ordinal);
        Assert.Equal(isSuggested, answer.Contains("unlock", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(typeof(OperationCanceledException))]
    [InlineData(typeof(InvalidOperationException))]
    public async Task An_unknown_method_is_answered_even_if_the_check_for_a_suggestion_throws(Type exceptionType)
    {
        _services.AddCallerAuthorization((_, _) => throw (Exception)Activator.CreateInstance(exceptionType)!);
        Dispatcher<Intercom> served = BuildServed();

        string answer = await AskByLineAsync(server => server.Start(served), RawPeer.Request(1, "unlok"));

        Assert.Equal("""{"jsonrpc":"2.0","id":1,"error":{"code":-32601,"message":"Method not found"}}""", answer);
        Assert.Contains("The authorization of", _log.Text, StringComparison.Ordinal);
    }

    private static ValueTask<ClaimsPrincipal?> FindAdminByToken(
        IReadOnlyDictionary<string, string> headers,
        IServiceProvider services
    )
    {
        return new(headers.TryGetValue("Token", out string? name) ? User(name, "admin") : null);
    }

    private async Task RunInHandlerOfAdminAsync(Action action)
    {
        Dispatcher<Intercom> local = new IntercomHandlers { IntercomActions = new(_witness) }.ToDispatcher(intercom =>
            intercom.Handle(Intercom.Who, RunAction)
        );
        Dispatcher<Intercom> asAdmin = local
            .WithCaller(new CallerInfo(User("root", "admin")))
            .WithHeader("Secret", "1");
        Assert.Equal("root Secret=1", await asAdmin.SendAsync(Intercom.Who));

        ValueTask<string> RunAction(None content, IServiceProvider services, CancellationToken cancellation)
        {
            action();
            return new(DescribeCurrent());
        }
    }

    /// <summary>Sends one line to a connection of its own, and gives the line that it answers with.</summary>
    private async Task<string> AskByLineAsync(Action<JsonRpcConnection> start, string request)
    {
        var (ours, theirs) = await Wire.TcpAsync();
        var options = new JsonRpcOptions { Framing = JsonRpcFraming.Lines, Logger = _log };
        await using var server = new JsonRpcConnection(ours, options);
        using var reader = new StreamReader(theirs);
        start(server);
        await theirs.WriteAsync(Encoding.UTF8.GetBytes(request + "\n"));
        return (await reader.ReadLineAsync().Soon())!;
    }

    private IAsyncEnumerator<string> Watch(string key) =>
        Calls.WithHeader("Key", key).SendAsync(Intercom.Watch).GetAsyncEnumerator();

    private Dispatcher<Intercom> BuildServed()
    {
        _services.AddSingleton(_witness).AddScoped<IIntercomEvents, IntercomListener>().AddIntercom();
        _container = _services.BuildServiceProvider(validateScopes: true);
        return _container.GetRequiredService<Dispatcher<Intercom>>();
    }
}
