using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;

namespace Keyway.Http;

/// <summary>
/// Reads the response of a stream action, which arrives as server-sent events. Each event of the default type is one
/// item. The stream must close with an end event or an error event, or else the connection counts as cut.
/// </summary>
/// <param name="remote">The action.</param>
/// <param name="maxSize">The most bytes that one event may have.</param>
internal sealed class EventStreamReader(RemoteAction remote, int maxSize)
{
    private readonly HttpFaultTranslator _faults = new(remote.Action, maxSize);

    /// <summary>Gives the JSON of each item, and disposes the response when the reading stops.</summary>
    public async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadItemsAsync(
        HttpResponseMessage response,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        using HttpResponseMessage ownedResponse = response;
        Stream body = await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        var limiter = new EventSizeLimiter(body, maxSize);
        IAsyncEnumerator<SseItem<byte[]>> events = SseParser
            .Create(limiter, static (_, data) => data.ToArray())
            .EnumerateAsync(cancellationToken)
            .GetAsyncEnumerator(cancellationToken);
        await using ConfiguredAsyncDisposable ownedEvents = events.ConfigureAwait(false);

        while (true)
        {
            SseItem<byte[]> next = await NextEventAsync(events, cancellationToken).ConfigureAwait(false);
            limiter.StartNextEvent();

            // An event of any other type is skipped.
            switch (next.EventType)
            {
                case SseParser.EventTypeDefault:
                    yield return next.Data;
                    break;
                case StreamEvents.Error:
                    WireError error = ProblemJson.Read(next.Data, detail: out _) ?? WireError.Unexpected;
                    throw remote.ToException(error);
                case StreamEvents.End:
                    yield break;
            }
        }
    }

    private async ValueTask<SseItem<byte[]>> NextEventAsync(
        IAsyncEnumerator<SseItem<byte[]>> events,
        CancellationToken cancellationToken
    )
    {
        try
        {
            bool hasEvent = await events.MoveNextAsync().ConfigureAwait(false);
            if (!hasEvent)
            {
                // The catch below translates this exception like that of any other cut connection.
                throw new IOException("The stream stopped before its end.");
            }

            return events.Current;
        }
        catch (Exception exception) when (_faults.Translate(exception, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }
}
