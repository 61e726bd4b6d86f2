using System.Net;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text;

namespace Keyway.Http;

/// <summary>Decides what each event of one response means: an item, the end, an error, or nothing.</summary>
/// <param name="remote">The action.</param>
/// <param name="format">The action's format.</param>
/// <param name="maxSize">The most bytes that one item may have.</param>
internal sealed class ItemReader(RemoteAction remote, StreamFormat format, int maxSize)
{
    private readonly EventAsJson _asJson = new(remote, format);

    private enum Meaning
    {
        Nothing,
        Item,
        End,
        Error,
    }

    /// <summary>Gives the JSON of each item, and disposes the response when the reading stops.</summary>
    /// <exception cref="IOException">The stream was cut.</exception>
    public async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadAsync(
        HttpResponseMessage response,
        StreamPosition position,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        using HttpResponseMessage ownedResponse = response;
        Stream body = await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        IAsyncEnumerable<StreamEvent> events =
            format.Kind == StreamKind.JsonLines
                ? JsonLinesReader.ReadAsync(body, maxSize, cancellationToken)
                : EventStreamReader.ReadAsync(body, maxSize, cancellationToken);

        await foreach (StreamEvent received in events.ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
            ReadOnlyMemory<byte> data = received.Data.GetValueOrDefault();
            switch (MeaningOf(received))
            {
                case Meaning.Item:
                    position.PassItem(received);
                    yield return _asJson.Convert(received, data);
                    break;
                case Meaning.End:
                    yield break;
                case Meaning.Error:
                    throw remote.ToException(ErrorOf(data.Span));
                default:
                    position.Pass(received);
                    break;
            }
        }

        if (!format.EndsWithBody && response.StatusCode != HttpStatusCode.NoContent)
        {
            throw new IOException("The stream stopped before its end.");
        }
    }

    private Meaning MeaningOf(StreamEvent received)
    {
        if (received.Data is not { } data)
        {
            return Meaning.Nothing;
        }

        if (received.Type == StreamEvents.Error)
        {
            return Meaning.Error;
        }

        if (format.Kind == StreamKind.Keyway)
        {
            return received.Type switch
            {
                null or SseParser.EventTypeDefault => Meaning.Item,
                StreamEvents.End => Meaning.End,
                _ => Meaning.Nothing,
            };
        }

        if (format.IsEnd(data.Span))
        {
            return Meaning.End;
        }

        // Empty data is no JSON. Servers send it as a keep-alive, or to give an id before the first item.
        return data.IsEmpty && !format.HasTextData ? Meaning.Nothing : Meaning.Item;
    }

    private static WireError ErrorOf(ReadOnlySpan<byte> data)
    {
        if (ProblemJson.Read(data, out string? detail) is { } error)
        {
            return error;
        }

        string explanation = ErrorText.Tame(detail ?? Encoding.UTF8.GetString(data));
        return new WireError(ErrorKind.Unexpected, $"The stream ended with an error. It says: {explanation}");
    }
}
