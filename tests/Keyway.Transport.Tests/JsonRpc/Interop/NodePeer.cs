using System.Diagnostics;

namespace Keyway.Transport.Tests;

/// <summary>A script of tests/node/peers, with a connection to its standard input and output.</summary>
internal sealed class NodePeer : IAsyncDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;

    public NodePeer(string script, JsonRpcOptions options, params string[] arguments)
    {
        _process = Process.Start(Command.Describe(Needs.Node(), [$"tests/node/peers/{script}", .. arguments]))!;
        _errors = _process.StandardError.ReadToEndAsync();
        Connection = new(_process.StandardOutput.BaseStream, _process.StandardInput.BaseStream, options);
    }

    public JsonRpcConnection Connection { get; }

    /// <summary>Waits for a script that makes calls and checks their results itself.</summary>
    public async Task AssertSucceedsAsync()
    {
        await _process.WaitForExitAsync().Soon();
        Assert.Equal((0, "ok"), (_process.ExitCode, (await _errors).Trim()));
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await Connection.DisposeAsync().Soon();
        _process.Dispose();
    }
}
