namespace Keyway.EndToEnd.Tests;

public sealed class NativeAotTests(Packages packages)
{
    [Fact]
    public async Task A_program_with_the_container_middleware_and_JSON_publishes_without_a_warning_and_runs()
    {
        string program = await packages.PublishNativeAsync(
            "Aot",
            ["Keyway", "Microsoft.Extensions.DependencyInjection"]
        );
        Assert.Equal(
            [
                "dynamic code: False",
                "Point { X = 2, Y = 2 }",
                "Point { X = 3, Y = 2 }",
                "3",
                "arrived at 1,2",
                """{"Next":{"name":"routes.walk","content":1}}""",
                "invalid: length",
                "invalid: length",
                "invalid: tags",
                "invalid: day",
                "Point",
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
        Assert.Equal("""{"x":4,"y":0}""", await PostAsync("/hook", """{"name":"find","content":{"x":4}}"""));
        Assert.Contains(
            "unauthenticated",
            await PostAsync("/rpc", """{"jsonrpc":"2.0","id":1,"method":"treasure"}"""),
            StringComparison.Ordinal
        );

        async Task<string> PostAsync(string path, string json) =>
            await (
                await server.Client.PostAsync(path, new StringContent(json, null, "application/json"))
            ).Content.ReadAsStringAsync();
    }
}
