using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

public sealed class StreamCrashTests
{
    [Fact]
    public async Task A_streams_error_event_is_the_same_problem_as_any_other_crash()
    {
        await using Site site = await Site.StartAsync(
            services =>
                services
                    .AddFaucet()
                    .AddProblemDetails(options =>
                        options.CustomizeProblemDetails = context => context.ProblemDetails.Instance = "/custom"
                    ),
            app => app.MapSchema<Faucet>()
        );

        string events = await site.Client.GetStringAsync("/drip");

        Assert.Contains("event: error", events, StringComparison.Ordinal);
        Assert.Contains("\"traceId\":", events, StringComparison.Ordinal);
        Assert.Contains("\"instance\":\"/custom\"", events, StringComparison.Ordinal);
    }
}

[Schema]
public sealed partial class Faucet;

[Path<Faucet>]
public static class FaucetActions
{
    [Http("GET", "/drip")]
    public static async IAsyncEnumerable<int> Drip()
    {
        yield return 1;
        await Task.Yield();
        throw new InvalidOperationException("The pipe has burst.");
    }
}
