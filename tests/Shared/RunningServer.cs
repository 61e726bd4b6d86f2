using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Keyway.Testing;

/// <summary>A web program that was started on a free port of loopback.</summary>
internal sealed partial class RunningServer : IDisposable
{
    private readonly Process _process;
    private readonly List<string> _output = [];
    private readonly TaskCompletionSource<Uri> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private RunningServer(ProcessStartInfo start)
    {
        _process = new Process { StartInfo = start, EnableRaisingEvents = true };
        _process.OutputDataReceived += (_, line) => Note(line.Data, _output);
        _process.ErrorDataReceived += (_, line) => Note(line.Data, []);
        _process.Exited += (_, _) =>
            _address.TrySetException(new InvalidOperationException("The server ended before it listened."));
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public HttpClient Client { get; private set; } = null!;

    public string Address => Client.BaseAddress!.ToString();

    public static Task<RunningServer> StartAsync(string? folder, string program, params string[] arguments) =>
        StartAsync(Command.Describe(program, [.. arguments, "--urls", "http://127.0.0.1:0"], folder));

    /// <summary>Starts a program that has been told its own way to take a free port.</summary>
    public static async Task<RunningServer> StartAsync(ProcessStartInfo start)
    {
        var server = new RunningServer(start);
        server.Client = new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = await server._address.Task.WaitAsync(TimeSpan.FromMinutes(2)),
        };
        return server;
    }

    /// <summary>Asks it to end, as Ctrl+C would, and gives the lines of its standard output.</summary>
    public async Task<string[]> StopAsync()
    {
        (
            await Command.RunAsync(Command.Describe(Needs.Program("sh"), ["-c", $"kill -TERM {_process.Id}"]))
        ).AssertSuccess();
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        return [.. _output];
    }

    public void Dispose()
    {
        Client.Dispose();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private void Note(string? line, List<string> lines)
    {
        if (line is not null)
        {
            lines.Add(line);
            _ =
                Listening().Match(line) is { Success: true } found
                && _address.TrySetResult(new Uri(found.Groups[1].Value));
        }
    }

    [GeneratedRegex(@"listening on:? (http\S+)")]
    private static partial Regex Listening();
}
