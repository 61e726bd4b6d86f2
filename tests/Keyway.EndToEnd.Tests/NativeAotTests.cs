namespace Keyway.EndToEnd.Tests;

public sealed class NativeAotTests(Packages packages)
{
    [Fact]
    public async Task A_program_with_the_container_middleware_and_JSON_publishes_without_a_warning_and_runs()
    {
        string program = await packages.PublishNativeAsync("Aot", ["Keyway", "Microsoft.Extensions.DependencyInjection"]);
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
                "Point",
            ],
            (await Command.RunAsync(Command.Describe(program, []))).AssertSuccess().Lines);
    }
}
