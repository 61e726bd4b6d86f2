using System.Text;
using Keyway.Transports;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;

namespace Keyway.Transport.Tests.Habits;

/// <summary>A handler's <c>IResult</c> is executed on its route, and refused everywhere else.</summary>
public sealed class HttpResultTests : CafeTest
{
    private const string Refusal = "deny returns an IResult, which can answer only a request";

    [Theory]
    [InlineData(200, "/find", "1")]
    [InlineData(404, "/find", "2")]
    [InlineData(201, "/brew", "")]
    [InlineData(302, "/leave", "")]
    [InlineData(200, "/menu", "")]
    [InlineData(200, "/either", "1")]
    [InlineData(409, "/either", "2")]
    public async Task A_result_answers_as_in_a_minimal_API(int status, string path, string body)
    {
        await StartAsync();
        await AssertAsPlainAsync(status, path, body);
    }

    [Theory]
    [InlineData("/nothing", "its handler returned null")]
    [InlineData("/spill", "The cup tipped.")]
    public async Task A_result_that_is_null_or_throws_is_a_crash(string path, string logged)
    {
        await StartAsync();
        Answer answer = await PostAsync(path);
        Assert.Equal(500, answer.Status);
        Assert.Contains("\"kind\":\"unexpected\"", answer.Body, StringComparison.Ordinal);
        Assert.Contains(logged, Assert.Single(Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_result_among_the_items_of_a_stream_is_an_error()
    {
        await StartAsync();
        await Assert.ThrowsAsync<RemoteException>(async () => await Client.SendAsync(Cafe.Parade).ToListAsync());
        Assert.Contains("An item of parade is an IResult", Assert.Single(Errors), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/rpc", """{"jsonrpc":"2.0","id":1,"method":"deny"}""")]
    [InlineData("/hook", """{"name":"deny"}""")]
    public async Task A_shared_endpoint_refuses_before_the_handler_runs(string path, string message)
    {
        await StartAsync();
        AssertRefusedUnrun((await PostAsync(path, message)).Body);
    }

    [Fact]
    public async Task A_notification_does_not_run_the_handler()
    {
        await StartAsync();
        await PostAsync("/rpc", """{"jsonrpc":"2.0","method":"deny"}""");
        Assert.Empty(Tab);
        Assert.Contains(Refusal, Log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_transport_of_your_own_refuses_before_the_handler_runs()
    {
        await using ServiceProvider services = AddCafe(new ServiceCollection()).BuildServiceProvider();
        var gate = new Gate<Cafe>(services.GetRequiredService<Dispatcher<Cafe>>(), "test");
        CallReply reply = await gate.ServeAsync("deny", default, new CallerInfo(user: null));
        AssertRefusedUnrun(Encoding.UTF8.GetString(reply.Json.Span));
    }

    [Fact]
    public async Task A_NATS_worker_refuses_before_the_handler_runs()
    {
        await using Cluster cluster = await Cluster.StartAsync(withJetStream: false);
        await cluster.AddHostAsync(services => AddCafe(services).AddNatsWorker<Cafe>());
        NatsMsg<string> reply = await cluster.Client.RequestAsync<string, string>(
            "cafe.call.deny",
            "",
            replyOpts: new NatsSubOpts { Timeout = Patience.Limit }
        );
        AssertRefusedUnrun(reply.Data!);
    }

    [Fact]
    public async Task A_result_behind_object_is_refused_once_it_shows()
    {
        await StartAsync();
        Answer data = await PostAsync("/rpc", """{"jsonrpc":"2.0","id":1,"method":"either","params":[1]}""");
        Answer result = await PostAsync("/rpc", """{"jsonrpc":"2.0","id":1,"method":"either","params":[2]}""");
        Assert.Equal("""{"jsonrpc":"2.0","id":1,"result":{"drink":"tea"}}""", data.Body);
        Assert.Matches("Its handler has run.*\"kind\":\"refused\"", result.Body);
    }

    [Fact]
    public async Task The_client_does_not_send_a_call_whose_result_it_could_not_read()
    {
        await StartAsync();
        var refused = await Assert.ThrowsAsync<RefusedException>(async () => await Client.SendAsync(Cafe.Deny));
        Assert.StartsWith(Refusal, refused.Message, StringComparison.Ordinal);
        Assert.Empty(Tab);
    }

    [Fact]
    public async Task The_endpoint_declares_the_responses_of_a_typed_result()
    {
        IEndpointRouteBuilder? routes = null;
        await StartAsync(use: app => routes = app);
        Assert.Equal(["200 Cup", "400 ProblemDetails", "404 Void"], ResponsesOf("find"));
        Assert.Empty(ResponsesOf("deny"));

        IEnumerable<string> ResponsesOf(string name) =>
            routes!
                .DataSources.SelectMany(source => source.Endpoints)
                .Single(endpoint => endpoint.Metadata.GetMetadata<ActionInfo>()?.Name == name)
                .Metadata.OfType<IProducesResponseTypeMetadata>()
                .Select(response => $"{response.StatusCode} {response.Type?.Name}")
                .Order(StringComparer.Ordinal);
    }

    private IServiceCollection AddCafe(IServiceCollection services)
    {
        services.AddCafe();
        return services.AddHttpContextAccessor().AddSingleton(Tab);
    }

    private void AssertRefusedUnrun(string reply)
    {
        Assert.Contains(Refusal, reply, StringComparison.Ordinal);
        Assert.Contains("\"kind\":\"refused\"", reply, StringComparison.Ordinal);
        Assert.Empty(Tab);
    }
}
