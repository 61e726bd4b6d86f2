using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Benchmarks;

/// <summary>
/// One Kestrel serves the same endpoint twice, by hand and from a schema, and wrk loads each in turn.
/// </summary>
internal static partial class HttpLoad
{
    private const int Rounds = 15;
    private const string Body = """{"id":1,"symbol":"TEA","quantity":3}""";

    public static async Task RunAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder
            .Services.AddSingleton<Quotes>()
            .AddMarket()
            .ConfigureHttpJsonOptions(json =>
                json.SerializerOptions.TypeInfoResolverChain.Insert(0, QuoteJson.Default)
            );
        await using WebApplication app = builder.Build();
        var quotes = app.Services.GetRequiredService<Quotes>();
        app.MapPost("/byhand/get", (Inquiry inquiry) => quotes.Get(inquiry));
        app.MapSchema<Market>("/keyway");
        await app.StartAsync();

        string script = Path.GetTempFileName();
        File.WriteAllText(
            script,
            $"wrk.method = 'POST'\nwrk.body = '{Body}'\nwrk.headers['Content-Type'] = 'application/json'\n"
        );
        List<(double ByHand, double Keyway)> rounds = [];

        // The first rounds are for the JIT.
        for (int round = -4; round < Rounds; round++)
        {
            var rates = (ByHand: await LoadAsync("byhand"), Keyway: await LoadAsync("keyway"));
            rounds.AddRange(round < 0 ? [] : [rates]);
        }

        File.Delete(script);
        double[] ratios = [.. rounds.Select(round => round.Keyway / round.ByHand)];
        Console.WriteLine(
            $"Minimal API {Interleaved.Quantile(rounds.Select(round => round.ByHand), 0.5):F0} requests/s"
        );
        Console.WriteLine(
            $"Keyway      {Interleaved.Quantile(ratios, 0.5):F2} times that (quartiles {Interleaved.Quantile(ratios, 0.25):F2}-{Interleaved.Quantile(ratios, 0.75):F2})"
        );

        async Task<double> LoadAsync(string prefix)
        {
            string report = await Task.Factory.StartNew(
                () => Shell.Run(".", "wrk", "-t1", "-c32", "-d1s", "-s", script, $"{app.Urls.Single()}/{prefix}/get"),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            return report.Contains("Non-2xx", StringComparison.Ordinal)
                ? throw new InvalidOperationException(report)
                : double.Parse(Rate().Match(report).Groups[1].Value, CultureInfo.InvariantCulture);
        }
    }

    [GeneratedRegex(@"Requests/sec:\s+([\d.]+)")]
    private static partial Regex Rate();
}
