using Keyway;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Webhooks;

/// <summary>
/// Receives deliveries as GitHub posts them: the event in a header, the payload as the body, and a signature.
/// </summary>
internal static class Receiver
{
    public static async Task<int> RunAsync(Dispatcher<GitHub> github, string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
        if ((builder.Configuration["secret"] ?? builder.Configuration["WEBHOOK_SECRET"]) is not { Length: > 0 } secret)
        {
            Console.Error.WriteLine("Give the webhook's secret with --secret or in WEBHOOK_SECRET.");
            return 2;
        }

        builder
            .Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddSingleton(github);
        await using WebApplication app = builder.Build();

        var tally = new Tally();
        app.Use(
            async (context, next) =>
            {
                await next(context);
                if (OutcomeOf(context.Response.StatusCode) is { } outcome)
                {
                    tally.Add(outcome);
                }
            }
        );
        app.MapWebhook<GitHub>(
            "/",
            new()
            {
                Format = MessageFormat.NameFromOutside("/action"),
                NameHeader = "X-GitHub-Event",
                Secret = secret,
            }
        );

        await app.RunAsync(app.Configuration["urls"] is null ? "http://127.0.0.1:5090" : null);
        return tally.Report();
    }

    // A request that is not signed is no delivery.
    private static Outcome? OutcomeOf(int status) =>
        status switch
        {
            StatusCodes.Status204NoContent => Outcome.Handled,
            StatusCodes.Status202Accepted => Outcome.Unhandled,
            StatusCodes.Status400BadRequest => Outcome.Invalid,
            _ => null,
        };
}
