using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using StreamJsonRpc;
using Peer = StreamJsonRpc.JsonRpc;

namespace Keyway.Transport.Tests;

/// <summary>Actions with several parameters or with defaults, called by programs other than Keyway.</summary>
public sealed class RawParameterTests
{
    [Theory]
    [InlineData("move", "[1,2]", "1>2 none")]
    [InlineData("move", """[1,2,"late"]""", "1>2 late")]
    [InlineData("move", """{"to":2,"from":1}""", "1>2 none")]
    [InlineData("move", """[{"to":2,"from":1}]""", "1>2 none")]
    [InlineData("store", """[{"label":"tea"}]""", "tea 1")]
    [InlineData("store", """[{"label":"tea"},3]""", "tea 3")]
    [InlineData("count", "null", "20")]
    [InlineData("count", "[]", "20")]
    [InlineData("count", "{ }", "20")]
    [InlineData("count", "[5]", "5")]
    [InlineData("find", "[]", "all 1")]
    [InlineData("find", """["tea"]""", "tea 1")]
    public async Task Json_rpc_takes_them_by_name_or_by_position(string method, string json, string expected) =>
        Assert.Equal(expected, (string?)(await CallAsync(method, json))["result"]);

    [Theory]
    [InlineData("move", "[1]", "$.params.to is missing")]
    [InlineData("move", """[1,2,"a",4]""", "3 positional values at most")]
    [InlineData("count", """{"limt":5}""", "By name, it is \"limit\"")]
    public async Task Json_rpc_refuses_what_does_not_fit(string method, string json, string message) =>
        Assert.Contains(
            message,
            (string?)(await CallAsync(method, json))["error"]!["data"]!["message"],
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("GET", "/count", "\"20\"")]
    [InlineData("GET", "/count?limit=5", "\"5\"")]
    [InlineData("POST", "/find", "\"all 1\"")]
    [InlineData("GET", "/move/1?to=2", "\"1\\u003E2 none\"")]
    public async Task Http_gives_a_missing_value_its_default(string verb, string url, string expected)
    {
        await using Site site = await StartAsync();
        using var request = new HttpRequestMessage(HttpMethod.Parse(verb), url);

        using HttpResponseMessage response = await site.Client.SendAsync(request);

        Assert.Equal(expected, await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_null_that_a_query_cannot_carry_is_refused_and_does_not_become_the_default()
    {
        await using Site site = await StartAsync();
        Dispatcher<Storeroom> client = site.Client.CreateDispatcher<Storeroom>();

        var refusal = await Assert.ThrowsAsync<InvalidContentException>(() =>
            client.SendAsync(Storeroom.Count, null).Soon()
        );

        Assert.Contains("the default, 20", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/hiddenByType", """{"id":1,"key":{}}""")]
    [InlineData("/carry", """{"id":1,"then":{"name":"secret"}}""")]
    public async Task A_guard_counts_in_any_of_the_parameters(string url, string json)
    {
        await using Site site = await StartAsync();

        using HttpResponseMessage response = await site.Client.PostAsync(url, Site.Json(json));

        Assert.InRange(response.StatusCode, HttpStatusCode.BadRequest, HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task StreamJsonRpc_binds_the_same_method_in_both_directions()
    {
        var (ours, theirs) = await Wire.TcpAsync();
        await using var connection = new JsonRpcConnection(ours, new() { WrapParams = true });
        connection.Start(new StoreroomHandlers { StoreroomActions = new() }.ToDispatcher());
        using var peer = new Peer(theirs);
        var options = new JsonRpcTargetOptions { MethodNameTransform = CommonMethodNameTransforms.CamelCase };
        peer.AddLocalRpcTarget(new StoreroomActions(), options);
        peer.StartListening();
        Dispatcher<Storeroom> remote = connection.CreateDispatcher<Storeroom>();

        Assert.Equal("1>2 none", await peer.InvokeAsync<string>("move", 1, 2).Soon());
        Assert.Equal("tea 1", await peer.InvokeAsync<string>("store", new Crate("tea")).Soon());
        Assert.Equal("1>2 late", await remote.SendAsync(Storeroom.Move, new(1, 2, "late")).Soon());
        Assert.Equal("tea 1", await remote.SendAsync(Storeroom.Store, new(new Crate("tea"))).Soon());
    }

    private static Task<Site> StartAsync() =>
        Site.StartAsync(
            services => services.AddStoreroom(),
            app =>
            {
                app.MapSchema<Storeroom>();
                app.MapJsonRpc<Storeroom>("/rpc");
            }
        );

    private static async Task<JsonNode> CallAsync(string method, string json)
    {
        await using Site site = await StartAsync();
        using HttpResponseMessage response = await site.Client.PostAsync(
            "/rpc",
            Site.Json(RawPeer.Request(1, method, json))
        );
        return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
    }
}
