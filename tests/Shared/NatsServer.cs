using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Keyway.Testing;

/// <summary>A real nats-server with JetStream, on a free port of loopback.</summary>
internal sealed partial class NatsServer(string program) : IAsyncDisposable
{
    private readonly Scratch _folder = new();
    private Process? _process;
    private string _port = "-1";

    public string Url => $"nats://127.0.0.1:{_port}";

    public static Task<NatsServer> StartAsync(bool withJetStream = true, string configuration = "") =>
        StartAsync(NatsRelease.Installed, withJetStream, configuration);

    public static async Task<NatsServer> StartAsync(
        NatsRelease release,
        bool withJetStream = true,
        string configuration = ""
    )
    {
        string program = release == NatsRelease.Current ? Needs.CurrentNatsServer() : Needs.Program("nats-server");
        var server = new NatsServer(program);
        server._folder.Write("nats.conf", configuration);
        await server.RestartAsync(withJetStream);
        return server;
    }

    /// <summary>Starts it again on the same port, with what it had stored.</summary>
    public async Task RestartAsync(bool withJetStream = true)
    {
        await KillAsync();
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = Process.Start(
            Command.Describe(
                program,
                [
                    "-c",
                    _folder.PathOf("nats.conf"),
                    "-a",
                    "127.0.0.1",
                    "-p",
                    _port,
                    .. withJetStream ? ["-js", "-sd", _folder.Root] : Array.Empty<string>(),
                ]
            )
        )!;
        _process.ErrorDataReceived += (_, line) =>
        {
            _port = Listening().Match(line.Data ?? "") is { Success: true } found ? found.Groups[1].Value : _port;
            _ = line.Data is null
                ? ready.TrySetException(new InvalidOperationException("nats-server ended before it was ready."))
                : line.Data.EndsWith("Server is ready", StringComparison.Ordinal) && ready.TrySetResult();
        };
        _process.BeginErrorReadLine();
        await ready.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }

    /// <summary>Starts it again with another configuration.</summary>
    public Task ReconfigureAsync(string configuration)
    {
        _folder.Write("nats.conf", configuration);
        return RestartAsync();
    }

    /// <summary>Makes it silent while its connections stay open, as a frozen machine would be.</summary>
    public async Task FreezeAsync()
    {
        ProcessStartInfo signal = Command.Describe(Needs.Program("sh"), ["-c", $"kill -STOP {_process!.Id}"]);
        (await Command.RunAsync(signal)).AssertSuccess();
    }

    /// <summary>Ends it with no warning, as a crash would.</summary>
    public async Task KillAsync()
    {
        using Process? process = _process;
        _process = null;
        process?.Kill();
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _folder.Dispose();
    }

    [GeneratedRegex(@"client connections on 127\.0\.0\.1:([0-9]+)")]
    private static partial Regex Listening();
}
