namespace Keyway.EndToEnd.Tests;

public sealed class NativeAotTests(Packages packages)
{
    [Fact]
    public async Task A_program_with_the_container_middleware_and_JSON_publishes_without_a_warning_and_runs()
    {
        string program = await packages.PublishNativeAsync(
            "Aot",
            ["Keyway", "Microsoft.Extensions.DependencyInjection", Packages.CSharp15Compiler]
        );
        Assert.Equal(
            [
                "dynamic code: False",
                "Point { X = 2, Y = 2 }",
                "Point { X = 3, Y = 2 }",
                "3",
                "arrived at 1,2",
                "beacon at 1 with 0 headers",
                "arrived at 3,4",
                "beacon at 3 with 0 headers",
                "arrived at 5,6",
                "beacon at 5 with 0 headers",
                """{"Next":{"name":"routes.walk","content":1}}""",
                "invalid: length",
                "invalid: length",
                "invalid: tags",
                "invalid: day",
                "Point",
                """{"name":"admit","content":{"name":"Rex","tricks":2}}""",
                """{"name":"admit","content":7}""",
                """{"name":"house","content":{"pets":[{"name":"Tom"}],"spare":null,"home":{"$type":"Cage","bars":9}}}""",
                """{"name":"report","content":{"$type":"Done","value":3}}""",
                "invalid: name",
                "Attempt { Value = 4, Note = none }",
                "Attempt { Value = 3, Note = none }",
                "Attempt { Value = 0, Note = off the map }",
                """{"name":"routes.jump","content":{"from":{"x":1,"y":2},"length":3,"note":"none"}}""",
                "Attempt { Value = north, Note = none }",
                "invalid: length",
                "invalid: note",
            ],
            (await Command.RunAsync(Command.Describe(program, []))).AssertSuccess().Lines
        );

        // A native program keeps the names of its types for stack traces. This one never asks for shapes.
        byte[] binary = await File.ReadAllBytesAsync(program);
        Assert.True(binary.AsSpan().IndexOf("ContentCodec"u8) >= 0);
        Assert.True(binary.AsSpan().IndexOf("ShapeReader"u8) < 0);
    }

    [Fact]
    public async Task A_NATS_worker_and_its_caller_publish_without_a_warning_and_run()
    {
        await using NatsServer nats = await NatsServer.StartAsync();
        string program = await packages.PublishNativeAsync("AotWorker", ["Keyway.Nats"], "Microsoft.NET.Sdk.Web");
        Assert.Equal(
            ["42", "odd: No half."],
            (await Command.RunAsync(Command.Describe(program, [nats.Url]))).AssertSuccess().Lines
        );
    }

    [Fact]
    public async Task A_server_and_its_client_publish_without_a_warning_and_run()
    {
        using RunningServer server = await RunningServer.StartAsync(
            null,
            await packages.PublishNativeAsync("AotServer", ["Keyway.AspNetCore"], "Microsoft.NET.Sdk.Web")
        );
        Assert.Equal("""{"x":1,"y":2}""", await server.Client.GetStringAsync("/points/1?y=2"));
        Assert.Equal("red at 7, Point { X = -3, Y = 1 }", await server.Client.GetStringAsync("/self"));
        Assert.Equal("step 01 2, 02 stop 00:00:03", await server.Client.GetStringAsync("/self/streams"));
        Assert.Equal("""{"x":4,"y":0}""", await PostAsync("/hook", """{"name":"find","content":{"x":4}}"""));
        Assert.Contains(
            "unauthenticated",
            await PostAsync("/rpc", """{"jsonrpc":"2.0","id":1,"method":"treasure"}"""),
            StringComparison.Ordinal
        );
        await AssertGuardsSurviveTrimmingAsync(server.Client);

        async Task<string> PostAsync(string path, string json) =>
            await (
                await server.Client.PostAsync(path, new StringContent(json, null, "application/json"))
            ).Content.ReadAsStringAsync();
    }

    private static async Task AssertGuardsSurviveTrimmingAsync(HttpClient anonymous)
    {
        const string Guarded = "unauthenticated";
        const string Closed = "cannot enforce";
        const string MethodNotFound = "-32601";
        (string Address, string Action, string Expected)[] cases =
        [
            ("/vault", "open", "\"result\":1"),
            ("/curfew", "open", Guarded),
            ("/safe", "schemaMarker", Guarded),
            ("/vault", "enclosed", Guarded),
            ("/vault", "pathMarker", Guarded),
            ("/vault", "contentMarker", Guarded),
            ("/vault", "privateMarker", Guarded),
            ("/vault", "itemMarker", Guarded),
            ("/vault", "contentBase", Guarded),
            ("/vault", "resultMarker", Guarded),
            ("/vault", "parameter", Guarded),
            ("/vault", "returnValue", Guarded),
            ("/vault", "interfaceMethod", Guarded),
            ("/vault", "interfaceParameter", Guarded),
            ("/vault", "overridden", Guarded),
            ("/vault", "overriddenParameter", Guarded),
            ("/vault", "inProcessMarker", MethodNotFound),
            ("/vault", "insideProperty", Closed),
            ("/vault", "insideParameter", Closed),
            ("/vault", "insideMarker", Closed),
            ("/vault", "function", Closed),
            ("/vault", "defaultBody", Closed),
            ("/vault", "handlerMethod", Closed),
        ];

        List<string> wrongReplies = [];
        foreach ((string address, string action, string expected) in cases)
        {
            string request = $$"""{"jsonrpc":"2.0","id":1,"method":"{{action}}"}""";
            using var body = new StringContent(request, encoding: null, "application/json");
            using HttpResponseMessage response = await anonymous.PostAsync(address, body);
            string reply = await response.Content.ReadAsStringAsync();
            if (!reply.Contains(expected, StringComparison.Ordinal))
            {
                wrongReplies.Add($"{action} at {address}: {reply}");
            }
        }

        Assert.True(wrongReplies.Count == 0, string.Join('\n', wrongReplies));
    }
}
