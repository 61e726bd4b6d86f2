using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Gives the bytes of one response's items, keep-alives and end, in the action's format.</summary>
internal sealed class StreamFramer(StreamFormat format, ActionInfo action) : IDisposable
{
    // A client of release 1.0 counts comments toward the size of the next item, until an event comes. So in a long
    // silence, every twentieth keep-alive is an event, which that client skips.
    private const int KeepAlivesPerEvent = 20;

    private static readonly SseItem<object?> Unnamed = new(data: null);

    private readonly PooledBuffer _data = PooledBuffer.Take();

    /// <param name="numberInRow">Which keep-alive this is since the last item, from 1.</param>
    public ReadOnlyMemory<byte> KeepAlive(int numberInRow)
    {
        if (format.Kind == StreamKind.JsonLines)
        {
            return "\n"u8.ToArray();
        }

        bool isEvent = format.Kind == StreamKind.Keyway && numberInRow % KeepAlivesPerEvent == 0;
        return Encoding.UTF8.GetBytes(isEvent ? $"event: {StreamEvents.KeepAlive}\ndata: null\n\n" : ":\n\n");
    }

    /// <summary>Appends the stream's current item.</summary>
    /// <exception cref="InvalidOperationException">The format cannot carry the item faithfully.</exception>
    public void AppendItem(PooledBuffer output, ServedStream stream)
    {
        SseItem<object?> parts = format.SseItem?.Open(stream.Current!) ?? Unnamed;
        _data.Truncate(0);
        WriteData(stream, parts);
        if (format.IsEnd(_data.Span))
        {
            throw Unfit($"is {format.End}, which would end the stream");
        }

        if (format.Kind == StreamKind.Keyway)
        {
            // The data holds the whole item. Its type stays in there, so that it cannot be taken for "end" or "error".
            string? id = FitsOnLine(parts.EventId) ? parts.EventId : null;
            parts = Unnamed with { EventId = id, ReconnectionInterval = parts.ReconnectionInterval };
        }

        Append(output, _data.Span, parts);
    }

    /// <summary>Appends what follows the last item, if the format has anything there.</summary>
    public void AppendEnd(PooledBuffer output)
    {
        if (format.Kind == StreamKind.Keyway)
        {
            // A browser drops an event that has no data.
            Append(output, "null"u8, new(data: null, StreamEvents.End));
        }
        else if (format.End is { } end)
        {
            Append(output, Encoding.UTF8.GetBytes(end), Unnamed);
        }
    }

    /// <summary>Appends an error event. JSON Lines has no such thing.</summary>
    public void AppendError(PooledBuffer output, HttpContext context, WireError error)
    {
        _data.Truncate(0);
        ProblemWriter.Append(_data, context, error, ProblemJson.StatusOf(error, action));
        if (format.Kind == StreamKind.PlainEvents)
        {
            AddErrorMember(_data, error);
        }

        Append(output, _data.Span, new(data: null, StreamEvents.Error));
    }

    public void Dispose() => _data.Dispose();

    // OpenAI's clients ignore an event's type. Without this member they would take the problem for an item.
    private static void AddErrorMember(PooledBuffer problem, WireError error)
    {
        problem.Truncate(problem.Length - "}"u8.Length);
        problem.Append(",\"error\":"u8);
        using (var writer = new Utf8JsonWriter(problem))
        {
            writer.WriteStartObject();
            writer.WriteString("message", error.Message);
            writer.WriteString("code", error.Code);
            writer.WriteEndObject();
        }

        problem.Append("}"u8);
    }

    private void WriteData(ServedStream stream, SseItem<object?> parts)
    {
        if (format.HasTextData)
        {
            object? text = format.SseItem is null ? stream.Current : parts.Data;
            Encoding.UTF8.GetBytes((string?)text ?? throw Unfit("is null, but an event's data is text"), _data);
        }
        else if (format is { Kind: StreamKind.PlainEvents, SseItem: { } sseItem })
        {
            JsonTypeInfo info = stream.Contract.TypeInfo(sseItem.DataType, action);
            _data.AppendJson(stream.Contract, (parts.Data, Info: info), static (writer, state) =>
                JsonSerializer.Serialize(writer, state.Data, state.Info)
            );
        }
        else
        {
            stream.WriteCurrent(_data);
        }
    }

    private void Append(PooledBuffer output, ReadOnlySpan<byte> data, SseItem<object?> parts)
    {
        if (format.Kind == StreamKind.JsonLines)
        {
            AppendJsonLine(output, data);
            return;
        }

        if (parts.EventType != SseParser.EventTypeDefault)
        {
            AppendField(output, "event: "u8, parts.EventType);
        }

        AppendDataLines(output, data);
        if (parts.EventId is { } id)
        {
            AppendField(output, "id: "u8, id);
        }

        if (parts.ReconnectionInterval is { } retry)
        {
            output.Append("retry: "u8);
            output.Append((long)retry.TotalMilliseconds);
            output.Append("\n"u8);
        }

        output.Append("\n"u8);
    }

    // A converter that writes raw JSON may put line breaks between its tokens.
    private static void AppendJsonLine(PooledBuffer output, ReadOnlySpan<byte> json)
    {
        int start = output.Length;
        output.Append(json);
        output.Span[start..].Replace((byte)'\n', (byte)' ');
        output.Span[start..].Replace((byte)'\r', (byte)' ');
        output.Append("\n"u8);
    }

    // Each line of the data is a field of its own, so no text can begin another field or event.
    private static void AppendDataLines(PooledBuffer output, ReadOnlySpan<byte> data)
    {
        while (true)
        {
            int lineBreak = data.IndexOfAny("\r\n"u8);
            output.Append("data: "u8);
            output.Append(lineBreak < 0 ? data : data[..lineBreak]);
            output.Append("\n"u8);
            if (lineBreak < 0)
            {
                return;
            }

            int breakLength = data[lineBreak..].StartsWith("\r\n"u8) ? 2 : 1;
            data = data[(lineBreak + breakLength)..];
        }
    }

    private void AppendField(PooledBuffer output, ReadOnlySpan<byte> opening, string value)
    {
        if (!FitsOnLine(value))
        {
            throw Unfit("has a line break or a null character in its id or its type");
        }

        output.Append(opening);
        Encoding.UTF8.GetBytes(value, output);
        output.Append("\n"u8);
    }

    private static bool FitsOnLine(string? text) => !text.AsSpan().ContainsAny('\r', '\n', '\0');

    private InvalidOperationException Unfit(string fault) => new($"An item of {action} {fault}.");
}
