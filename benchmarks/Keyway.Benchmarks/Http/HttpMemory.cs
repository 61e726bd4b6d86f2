using System.Diagnostics;
using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Benchmarks;

/// <summary>The peak working set of a new server process for each candidate, and of a client, on large bodies.</summary>
internal static class HttpMemory
{
    private const int Megabyte = 1024 * 1024;

    public static async Task RunAsync()
    {
        await CompareAsync("Six PUTs of 28 MB at once", PutSixAsync);
        foreach (int megabytes in (int[])[200, 2000])
        {
            await CompareAsync($"Download of {megabytes} MB", client => DownloadAsync(client, megabytes));
        }

        await using WebApplication app = await HttpSite.StartAsync([HttpSite.WithKeyway]);
        Console.WriteLine("\nKeyway's client");
        foreach (string megabytes in (string[])["1", "200", "2000"])
        {
            string peak = Shell.Run(".", Environment.ProcessPath!, "http-download", app.Urls.Single(), megabytes);
            Console.WriteLine($"  {$"download of {megabytes} MB", -22}{peak.Trim(), 6} MB");
        }
    }

    /// <summary>Prints the server's address, and serves until standard input closes.</summary>
    public static async Task ServeAsync(string candidate)
    {
        await using WebApplication app = await HttpSite.StartAsync([candidate]);
        Console.WriteLine(app.Urls.Single());
        await Task.Run(Console.ReadLine);
    }

    /// <summary>Downloads with Keyway's client, and prints this process's peak.</summary>
    public static async Task DownloadWithKeywayAsync(string site, string megabytes)
    {
        using HttpClient client = ClientOf(site, HttpSite.WithKeyway);
        Dispatcher<Notebook> notebook = client.CreateDispatcher<Notebook>(
            options: new() { MaxFileSize = long.MaxValue }
        );
        await using Stream file = await notebook.SendAsync(
            Notebook.Download,
            int.Parse(megabytes, CultureInfo.InvariantCulture)
        );
        await file.CopyToAsync(Stream.Null);

        using var self = Process.GetCurrentProcess();
        Console.WriteLine(self.PeakWorkingSet64 / Megabyte);
    }

    private static async Task CompareAsync(string title, Func<HttpClient, Task> work)
    {
        Console.WriteLine($"\n{title}");
        long? baseline = null;
        foreach (string candidate in HttpSite.Candidates)
        {
            long peak = await PeakOfServerAsync(candidate, work);
            baseline ??= peak;
            Console.WriteLine($"  {candidate, -22}{peak / Megabyte, 6} MB{(double)peak / baseline, 8:F2}");
        }
    }

    private static async Task<long> PeakOfServerAsync(string candidate, Func<HttpClient, Task> work)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, ["http-serve", candidate])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using Process server = Process.Start(start)!;
        using HttpClient client = ClientOf((await server.StandardOutput.ReadLineAsync())!, candidate);
        await work(client);

        server.Refresh();
        long peak = server.PeakWorkingSet64;
        server.StandardInput.Close();
        await server.WaitForExitAsync();
        return peak;
    }

    private static async Task PutSixAsync(HttpClient client)
    {
        string numbers = new StringBuilder().Insert(0, "1,", 14_000_000).ToString();
        byte[] json = Encoding.UTF8.GetBytes($$"""{"unknown":[{{numbers}}1],"title":"a","parts":[]}""");
        await Task.WhenAll(Enumerable.Range(0, 6).Select(PutAsync));

        async Task PutAsync(int id)
        {
            using var body = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
            using HttpResponseMessage response = await client.PutAsync($"notes/{id}", body);
            response.EnsureSuccessStatusCode();
        }
    }

    private static async Task DownloadAsync(HttpClient client, int megabytes)
    {
        await using Stream file = await client.GetStreamAsync($"files/{megabytes}");
        await file.CopyToAsync(Stream.Null);
    }

    private static HttpClient ClientOf(string site, string candidate) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"{site}/{candidate}/") };
}
