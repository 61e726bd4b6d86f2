using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Benchmarks;

/// <summary>One Kestrel serves the same route from each candidate, and wrk loads each in turn.</summary>
internal static partial class HttpLoad
{
    private const int WarmUpRounds = 4;
    private const int Rounds = 15;

    private static readonly Scenario[] Scenarios =
    [
        new("default-route", "POST", "/get", """{"id":1,"symbol":"TEA","quantity":3}"""),
        new("get", "GET", "/books/7/notes?tag=tea&size=3", Body: null),
        new("put", "PUT", "/notes/7", FourKilobytes()),
    ];

    /// <summary>Runs the scenarios that have the given names, or all if there is no name.</summary>
    public static async Task RunAsync(string[] names)
    {
        await using WebApplication app = await HttpSite.StartAsync(HttpSite.Candidates);
        foreach (Scenario scenario in Scenarios.Where(scenario => names.Length == 0 || names.Contains(scenario.Name)))
        {
            await RequireEqualRepliesAsync(app.Urls.Single(), scenario);
            Report(scenario, await MeasureAsync(app.Urls.Single(), scenario));
        }
    }

    private static async Task RequireEqualRepliesAsync(string site, Scenario scenario)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        HashSet<string> replies = [];
        foreach (string candidate in HttpSite.Candidates)
        {
            using var request = new HttpRequestMessage(new(scenario.Verb), $"{site}/{candidate}{scenario.Path}");
            request.Content = scenario.Body is null
                ? null
                : new StringContent(scenario.Body, Encoding.UTF8, "application/json");
            using HttpResponseMessage response = await client.SendAsync(request);
            replies.Add(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
        }

        if (replies.Count > 1)
        {
            throw new InvalidOperationException($"The candidates do different work: {string.Join(" and ", replies)}");
        }
    }

    /// <summary>Gives the requests a second of each candidate, for each round.</summary>
    private static async Task<List<Dictionary<string, double>>> MeasureAsync(string site, Scenario scenario)
    {
        string script = Path.GetTempFileName();
        string body = scenario.Body is null
            ? ""
            : $"wrk.body = '{scenario.Body}'\nwrk.headers['Content-Type'] = 'application/json'\n";
        await File.WriteAllTextAsync(script, $"wrk.method = '{scenario.Verb}'\n{body}");

        List<Dictionary<string, double>> rounds = [];
        for (int round = 0; round < WarmUpRounds + Rounds; round++)
        {
            Dictionary<string, double> rates = [];
            foreach (string candidate in round % 2 == 0 ? HttpSite.Candidates : HttpSite.Candidates.Reverse())
            {
                rates[candidate] = await LoadAsync(script, $"{site}/{candidate}{scenario.Path}");
            }

            rounds.Add(rates);
        }

        File.Delete(script);
        return rounds[WarmUpRounds..];
    }

    private static async Task<double> LoadAsync(string script, string url)
    {
        string report = await Task.Factory.StartNew(
            () => Shell.Run(".", "wrk", "-t1", "-c32", "-d1s", "-s", script, url),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return report.Contains("Non-2xx", StringComparison.Ordinal)
            ? throw new InvalidOperationException(report)
            : double.Parse(Rate().Match(report).Groups[1].Value, CultureInfo.InvariantCulture);
    }

    private static void Report(Scenario scenario, List<Dictionary<string, double>> rounds)
    {
        Console.WriteLine($"\n{scenario.Name, -18}{"requests/s", 12}{"ratio", 8}  quartiles");
        foreach (string candidate in HttpSite.Candidates)
        {
            double rate = Interleaved.Quantile(rounds.Select(round => round[candidate]), 0.5);
            double[] ratios = [.. rounds.Select(round => round[candidate] / round[HttpSite.MinimalApi])];
            string quartiles = $"{Interleaved.Quantile(ratios, 0.25):F2}-{Interleaved.Quantile(ratios, 0.75):F2}";
            Console.WriteLine($"  {candidate, -16}{rate, 12:F0}{Interleaved.Quantile(ratios, 0.5), 8:F2}  {quartiles}");
        }
    }

    // Each part has an id of its own, so that a server cannot pass over the body for want of that name.
    private static string FourKilobytes()
    {
        Note[] parts = [.. Enumerable.Range(0, 40).Select(i => new Note(i, "tea", new string('x', 70)))];
        return JsonSerializer.Serialize(new NoteBody("Shopping", parts), NoteJson.Default.NoteBody);
    }

    [GeneratedRegex(@"Requests/sec:\s+([\d.]+)")]
    private static partial Regex Rate();

    private sealed record Scenario(string Name, string Verb, string Path, string? Body);
}
