using System.Buffers;
using System.Diagnostics;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Reads and writes the messages of a schema as JSON. Create one and keep it; it is safe to use from several threads.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public sealed class MessageSerializer<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly MessageFormat _format;
    private readonly JsonSettings _settings;
    private readonly JsonWriterOptions _writerOptions;
    private readonly MessageReader<TSchema> _reader;
    private readonly MessageWriter<TSchema> _writer;

    /// <summary>Creates a serializer.</summary>
    /// <param name="format">
    /// Where the name and the content stand; <see cref="MessageFormat.Default"/> if not given.
    /// </param>
    /// <param name="settings">Serializer options and limits.</param>
    public MessageSerializer(MessageFormat? format = null, JsonSettings? settings = null)
    {
        _format = format ?? MessageFormat.Default;
        _settings = settings ?? JsonSettings.Default;
        var codec = new SchemaCodec<TSchema>(_settings.ContractOf<TSchema>());
        _writerOptions = codec.Contract.WriterOptions;
        _reader = new MessageReader<TSchema>(codec, _format);
        _writer = new MessageWriter<TSchema>(codec, _format);
    }

    internal static MessageSerializer<TSchema> Default => field ??= new();

    /// <summary>Reads one message from UTF-8 bytes. A byte-order mark is skipped, and UTF-16 is recognized.</summary>
    /// <param name="json">The message.</param>
    /// <param name="name">The name, for a format made by <see cref="MessageFormat.NameFromOutside"/>.</param>
    public ReadOutcome<TSchema> Read(ReadOnlySpan<byte> json, string? name = null)
    {
        if (name is not null && !_format.HasOutsideName)
        {
            throw new ArgumentException(
                "This format reads the name from the message. To pass one, use MessageFormat.NameFromOutside().",
                nameof(name)
            );
        }

        if (json.Length > _settings.MaxMessageSize)
        {
            return TooLarge();
        }

        // The usual message is UTF-8 that starts with "{", and needs no conversion. In UTF-16 and UTF-32, a zero byte
        // would follow that brace.
        bool isPlainUtf8 = json is [(byte)'{', not 0, ..];
        ReadOnlySpan<byte> utf8 = isPlainUtf8 ? json : JsonText.AsPlainUtf8(json);
        return _reader.Read(utf8, name, line: 1);
    }

    /// <summary>Reads one message from a string.</summary>
    /// <param name="json">The message.</param>
    /// <param name="name">The name, for a format made by <see cref="MessageFormat.NameFromOutside"/>.</param>
    public ReadOutcome<TSchema> Read(string json, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(json);
        if (json.Length > _settings.MaxMessageSize)
        {
            return TooLarge();
        }

        // The outcome keeps no reference to the buffer. No "finally" is needed: if Read throws, the buffer is simply
        // left to the garbage collector.
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(json));
        int length = Encoding.UTF8.GetBytes(json, buffer);
        ReadOutcome<TSchema> outcome = Read(buffer.AsSpan(0, length), name);
        ArrayPool<byte>.Shared.Return(buffer);
        return outcome;
    }

    /// <summary>Reads one message that fills a stream. Reading stops at once if the size limit is passed.</summary>
    /// <param name="json">The stream, which is left open.</param>
    /// <param name="name">The name, for a format made by <see cref="MessageFormat.NameFromOutside"/>.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async ValueTask<ReadOutcome<TSchema>> ReadAsync(
        Stream json,
        string? name = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(json);
        PipeReader pipe = PipeReader.Create(json, new StreamPipeReaderOptions(bufferSize: 16 * 1024, leaveOpen: true));
        try
        {
            while (true)
            {
                ReadResult read = await pipe.ReadAsync(cancellationToken).ConfigureAwait(false);
                ReadOnlySequence<byte> received = read.Buffer;
                if (received.Length > _settings.MaxMessageSize)
                {
                    return TooLarge();
                }

                if (read.IsCompleted)
                {
                    return Read(received.IsSingleSegment ? received.FirstSpan : received.ToArray(), name);
                }

                // Nothing is consumed, so the next read gives all these bytes again, and more.
                pipe.AdvanceTo(consumed: received.Start, examined: received.End);
            }
        }
        finally
        {
            await pipe.CompleteAsync().ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Reads a log of messages, holding one at a time: JSON Lines, a JSON array, or indented objects one after another,
    /// in UTF-8, UTF-16 or UTF-32. Each bad message gives an outcome of its own, and reading goes on.
    /// </summary>
    /// <param name="log">The stream, which is left open.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async IAsyncEnumerable<ReadOutcome<TSchema>> ReadLogAsync(
        Stream log,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(log);
        if (_format.HasOutsideName)
        {
            throw new InvalidOperationException(
                "A log has nowhere to keep a name that comes from outside. "
                    + "Use a format that has the name in the message."
            );
        }

        using Stream utf8 = await Utf8Stream.OpenAsync(log, cancellationToken).ConfigureAwait(false);
        var splitter = new LogSplitter(
            _settings.MaxMessageSize,
            _settings.MaxDepth,
            messagesAreArrays: _format.Root.IsArray
        );
        do
        {
            int count = await utf8.ReadAsync(splitter.GetFreeSpace(), cancellationToken).ConfigureAwait(false);
            splitter.Advance(count);
            while (splitter.Next() is { } entry)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return ReadLogEntry(entry);
            }
        } while (!splitter.InputEnded);
    }

    /// <summary>Writes a message as a string.</summary>
    /// <param name="message">The message.</param>
    /// <exception cref="JsonException">
    /// The format puts the name among the content's fields, and the two clash. For example, the content is no object,
    /// or has a "type" field with another value where <see cref="MessageFormat.Inline"/> writes the name.
    /// </exception>
    public string Write(Message<TSchema> message) => Encoding.UTF8.GetString(ToBuffer(message).WrittenSpan);

    /// <summary>Writes a message as UTF-8 bytes.</summary>
    /// <param name="output">Receives the bytes.</param>
    /// <param name="message">The message.</param>
    /// <exception cref="JsonException">
    /// The format puts the name among the content's fields, and the two clash. For example, the content is no object,
    /// or has a "type" field with another value where <see cref="MessageFormat.Inline"/> writes the name.
    /// </exception>
    public void Write(IBufferWriter<byte> output, Message<TSchema> message)
    {
        ArgumentNullException.ThrowIfNull(message);
        using var writer = new Utf8JsonWriter(output, _writerOptions);
        _writer.Write(writer, message);
    }

    /// <summary>
    /// Writes a message and a line feed to a stream, so that repeated calls make a log. A failure to serialize writes
    /// nothing.
    /// </summary>
    /// <param name="output">The stream, which is left open.</param>
    /// <param name="message">The message.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    /// <exception cref="JsonException">
    /// The format puts the name among the content's fields, and the two clash. For example, the content is no object,
    /// or has a "type" field with another value where <see cref="MessageFormat.Inline"/> writes the name.
    /// </exception>
    public ValueTask WriteAsync(Stream output, Message<TSchema> message, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArrayBufferWriter<byte> buffer = ToBuffer(message);
        buffer.Write("\n"u8);
        return output.WriteAsync(buffer.WrittenMemory, cancellationToken);
    }

    /// <summary>
    /// For a format made by <see cref="MessageFormat.NameFromOutside"/>, gives the part of the name that is not written
    /// into the JSON. Send it beside the JSON, as in an HTTP header or a NATS subject.
    /// </summary>
    /// <param name="message">The message.</param>
    public string GetOutsideName(Message<TSchema> message)
    {
        ArgumentNullException.ThrowIfNull(message);
        if (!_format.HasOutsideName)
        {
            throw new InvalidOperationException("This format writes the whole name into the message.");
        }

        return _writer.OutsideName(message.Key);
    }

    /// <summary>Reads one message and sends it to its handler.</summary>
    [DebuggerNonUserCode]
    [StackTraceHidden]
    internal ValueTask<object?> SendAsync(
        Dispatcher<TSchema> dispatcher,
        ReadOnlySpan<byte> json,
        CancellationToken cancellationToken
    )
    {
        // The usual message has just two fields, the name and the content. It goes from its bytes to the handler with
        // no message object made. Any other message, and any bad one, takes the full reading below.
        if (json.Length <= _settings.MaxMessageSize)
        {
            ActionCodec<TSchema>? action = _reader.SplitTwoFields(json, out ReadOnlySpan<byte> content);
            if (action is not null && action.TrySend(content, dispatcher, cancellationToken, out var result))
            {
                // Rebuild gives the same result. It only avoids a slow copy of the ValueTask.
                return PendingResults.Rebuild(result);
            }
        }

        return dispatcher.SendAsync(Read(json).GetMessage(), cancellationToken);
    }

    private ReadOutcome<TSchema> ReadLogEntry(LogEntry entry)
    {
        if (entry.IsFault)
        {
            return Invalid(entry.Fault, entry.Line);
        }

        return _reader.Read(entry.Json.Span, outsideName: null, entry.Line);
    }

    private ArrayBufferWriter<byte> ToBuffer(Message<TSchema> message)
    {
        var buffer = new ArrayBufferWriter<byte>();
        Write(buffer, message);
        return buffer;
    }

    private ReadOutcome<TSchema> TooLarge() => Invalid(JsonText.TooLarge(_settings.MaxMessageSize), line: 1);

    private static ReadOutcome<TSchema> Invalid(string fault, long line) =>
        new(new InvalidMessageException(fault, line), line);
}
