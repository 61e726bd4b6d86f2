using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace Keyway.Transport.Tests;

/// <summary>The other end of a connection, which sends and reads plain text.</summary>
internal sealed class RawPeer : IAsyncDisposable
{
    private readonly Pipe _up = new(new PipeOptions(pauseWriterThreshold: 0));
    private readonly Pipe _down = new();
    private readonly StreamReader _reader;
    private readonly bool _isLines;

    public RawPeer(JsonRpcOptions? options = null, Dispatcher<Calculator>? served = null)
    {
        Log = options?.Logger as LogBook ?? new LogBook();
        _isLines = options?.Framing == JsonRpcFraming.Lines;

        // Latin-1, so that a length in bytes is one in characters.
        _reader = new StreamReader(_down.Reader.AsStream(), Encoding.Latin1);
        Connection = new JsonRpcConnection(_up.Reader, _down.Writer, options ?? new() { Logger = Log });
        Connection.Start(served ?? new CalculatorHandlers { Calculations = new(Witness) }.ToDispatcher());
    }

    public JsonRpcConnection Connection { get; }

    public Witness Witness { get; } = new();

    public LogBook Log { get; }

    /// <summary>The connection's clock, if a test controls it. Disposal moves it past the ShutdownTimeout.</summary>
    public FakeTimeProvider? Clock { get; init; }

    public Dispatcher<Calculator> Calls => Connection.CreateDispatcher<Calculator>();

    public static string Request(object id, string method, string? json = null) =>
        $$"""{"jsonrpc":"2.0","id":{{id}},"method":"{{method}}"{{(json is null ? "" : ",\"params\":" + json)}}}""";

    public static string Notification(string method, string json) =>
        $$"""{"jsonrpc":"2.0","method":"{{method}}","params":{{json}}}""";

    public static string Result(object id, string json) => $$"""{"jsonrpc":"2.0","id":{{id}},"result":{{json}}}""";

    public static string Error(object id, string json) => $$"""{"jsonrpc":"2.0","id":{{id}},"error":{{json}}}""";

    public static void AssertJson(string expected, JsonNode? actual) =>
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(expected), actual),
            $"Expected {expected}\nbut got {actual?.ToJsonString()}"
        );

    public byte[] Frame(string json) =>
        Encoding.UTF8.GetBytes(
            _isLines ? json + "\n" : $"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}"
        );

    public async Task WriteAsync(ReadOnlyMemory<byte> bytes) => await _up.Writer.WriteAsync(bytes);

    public Task SendAsync(params string[] messages) => WriteAsync(messages.SelectMany(Frame).ToArray());

    public async Task<JsonNode> AskAsync(string json)
    {
        await SendAsync(json);
        return (await ReadAsync())!;
    }

    /// <summary>
    /// Waits until the connection has sorted all that was sent. It sends a damaged response to no call, which
    /// the reading task logs by itself, so this works even while a notification holds everything else back.
    /// </summary>
    public async Task WaitUntilAllIsReadAsync()
    {
        string logged = Log.Text;
        await SendAsync("""{"jsonrpc":"2.0","id":0,"result":"cut""");
        using var patience = new CancellationTokenSource(Patience.Limit);
        while (Log.Text == logged)
        {
            await Task.Delay(1, patience.Token);
        }
    }

    /// <summary>The next message, or null at the end.</summary>
    public async Task<JsonNode?> ReadAsync() => await ReadTextAsync() is { } text ? JsonNode.Parse(text) : null;

    public async Task<string?> ReadTextAsync()
    {
        string? line = await _reader.ReadLineAsync().Soon();
        if (line is not null && !_isLines)
        {
            var body = new char[
                int.Parse(line["Content-Length: ".Length..], System.Globalization.CultureInfo.InvariantCulture)
            ];
            await _reader.ReadLineAsync();
            await _reader.ReadBlockAsync(body).Soon();
            line = new string(body);
        }

        return line is null ? null : Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(line));
    }

    public void StopSending(Exception? fault = null) => _up.Writer.Complete(fault);

    public async ValueTask DisposeAsync()
    {
        StopSending(new IOException("The test is over."));
        _reader.Dispose();
        Task closing = Connection.DisposeAsync().Soon();
        while (Clock is not null && !closing.IsCompleted)
        {
            Clock.Advance(TimeSpan.FromMinutes(1));
            await Task.Delay(1);
        }

        await closing;
    }
}
