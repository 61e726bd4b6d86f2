using System.Buffers;
using System.Buffers.Text;
using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace Keyway.Benchmarks;

/// <summary>
/// The least that a round trip takes if neither the handler nor the caller runs on a reading loop: one method, the
/// serializer, and the thread pool. It has no limits, errors, ordering, cancellation or tracing.
/// </summary>
internal sealed partial class BareJsonRpc
{
    private readonly PipeWriter _requests;
    private readonly ConcurrentDictionary<long, TaskCompletionSource<Quote>> _pending = [];
    private long _calls;

    public BareJsonRpc((PipeReader Input, PipeWriter Output) server, (PipeReader Input, PipeWriter Output) client)
    {
        var quotes = new Quotes();
        _requests = client.Output;
        _ = ReadAsync(server.Input, request =>
            ThreadPool.UnsafeQueueUserWorkItem(
                request => Write(server.Output, new() { Id = request.Id, Result = quotes.Get(request.Params![0]) }),
                request,
                preferLocal: true
            )
        );
        _ = ReadAsync(client.Input, response =>
            _ =
                _pending.TryRemove(response.Id, out TaskCompletionSource<Quote>? call)
                && call.TrySetResult(response.Result!)
        );
    }

    public ValueTask<Quote> CallAsync(Inquiry inquiry)
    {
        long id = Interlocked.Increment(ref _calls);
        TaskCompletionSource<Quote> call = _pending[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Write(
            _requests,
            new()
            {
                Id = id,
                Method = "get",
                Params = [inquiry],
            }
        );
        return new(call.Task);
    }

    private static void Write(PipeWriter output, Envelope message)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(message, BareJson.Default.Envelope);
        lock (output)
        {
            Utf8.TryWrite(output.GetSpan(32), $"Content-Length: {json.Length}\r\n\r\n", out int length);
            output.Advance(length);
            output.WriteAsync(json).AsTask().Wait();
        }
    }

    private static async Task ReadAsync(PipeReader input, Action<Envelope> receive)
    {
        while (await input.ReadAsync() is { IsCompleted: false, Buffer: var bytes })
        {
            input.AdvanceTo(TakeAll(bytes, receive), bytes.End);
        }
    }

    private static SequencePosition TakeAll(ReadOnlySequence<byte> bytes, Action<Envelope> receive)
    {
        for (
            var reader = new SequenceReader<byte>(bytes);
            reader.TryReadTo(out ReadOnlySpan<byte> header, "\r\n\r\n"u8)
                && Utf8Parser.TryParse(header["Content-Length: ".Length..], out int length, out _)
                && reader.TryReadExact(length, out ReadOnlySequence<byte> json);
            bytes = reader.UnreadSequence
        )
        {
            receive(
                JsonSerializer.Deserialize(
                    json.IsSingleSegment ? json.FirstSpan : json.ToArray(),
                    BareJson.Default.Envelope
                )!
            );
        }

        return bytes.Start;
    }

    private sealed class Envelope
    {
        public string Jsonrpc { get; set; } = "2.0";

        public long Id { get; set; }

        public string? Method { get; set; }

        public Inquiry[]? Params { get; set; }

        public Quote? Result { get; set; }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
    )]
    [JsonSerializable(typeof(Envelope))]
    private sealed partial class BareJson : JsonSerializerContext;
}
