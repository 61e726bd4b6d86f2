using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;

namespace Keyway.Http;

/// <summary>Sends the calls of one action, and waits for the reply or reads the stream.</summary>
internal sealed class HttpSender(
    Func<HttpClient> getClient,
    RemoteAction remote,
    RequestWriter writer,
    ReplyReader reader,
    int maxSize
)
{
    public static Destination<TSchema> Destination<TSchema>(Func<HttpClient> getClient, HttpOptions? options)
        where TSchema : ISchema<TSchema>
    {
        JsonSettings settings = (options ?? new()).Json;
        var all = new Lazy<HttpRoute[]>(() =>
            [
                .. SchemaInfo<TSchema>
                    .Instance.Actions.Where(action => !action.IsInProcess)
                    .Select(action => new HttpRoute(action)),
            ]
        );
        return new RemoteDestination<TSchema>("http", settings, remote =>
        {
            var binding = new HttpBinding(remote.Action, remote.ContentInfo, remote.Contract);
            HttpRoute route = binding.Route;
            HttpRoute[] rivals = route.Parameters.Any()
                ? Array.FindAll(all.Value, other =>
                    other.Verb == route.Verb && other.Segments.Length == route.Segments.Length
                )
                : [];
            return new HttpSender(
                getClient,
                remote,
                new RequestWriter(remote.Action, binding, rivals),
                new ReplyReader(remote.Action, binding),
                settings.MaxMessageSize
            ).SendAsync;
        });
    }

    private async ValueTask<Reply> SendAsync(ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        HttpClient client = getClient();
        using HttpRequestMessage request = writer.Write(
            client.BaseAddress
                ?? throw new InvalidOperationException($"The HttpClient for {remote.Action} has no BaseAddress."),
            content
        );

        // The client's own timeout ends with the headers, and a body that never comes must not hang the call.
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(client.Timeout);
        HttpResponseMessage? response = null;
        try
        {
            response = await client
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, timeout.Token)
                .ConfigureAwait(false);
            if (
                remote.Action.ItemType is not null
                && response is { IsSuccessStatusCode: true, Content.Headers.ContentType.MediaType: "text/event-stream" }
            )
            {
                (HttpResponseMessage open, response) = (response, null);
                return new Reply { Items = ReadEventsAsync(open, cancellationToken) };
            }

            await response.Content.LoadIntoBufferAsync(maxSize, timeout.Token).ConfigureAwait(false);
            return reader.Read(
                response,
                await response.Content.ReadAsByteArrayAsync(timeout.Token).ConfigureAwait(false)
            );
        }
        catch (Exception exception) when (Translate(exception, cancellationToken) is { } translated)
        {
            throw translated;
        }
        finally
        {
            response?.Dispose();
        }
    }

    private async IAsyncEnumerable<ReadOnlyMemory<byte>> ReadEventsAsync(
        HttpResponseMessage response,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        using (response)
        {
            var body = new MeteredStream(
                await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false),
                maxSize
            );
            IAsyncEnumerator<SseItem<byte[]>> events = SseParser
                .Create(body, static (_, data) => data.ToArray())
                .EnumerateAsync(cancellationToken)
                .GetAsyncEnumerator(cancellationToken);
            await using ConfiguredAsyncDisposable disposal = events.ConfigureAwait(false);
            while (
                await NextAsync(events, cancellationToken).ConfigureAwait(false)
                    is { EventType: not Problem.EndEvent } next
            )
            {
                body.Reset();
                if (next.EventType == Problem.ErrorEvent)
                {
                    throw remote.ToException(Problem.Read(next.Data, out _) ?? WireError.Unexpected);
                }

                if (next.EventType == SseParser.EventTypeDefault)
                {
                    yield return next.Data;
                }
            }
        }
    }

    private async ValueTask<SseItem<byte[]>> NextAsync(
        IAsyncEnumerator<SseItem<byte[]>> events,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await events.MoveNextAsync().ConfigureAwait(false)
                ? events.Current
                : throw new IOException("The stream stopped before its end.");
        }
        catch (Exception exception) when (Translate(exception, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }

    private TransportException? Translate(Exception exception, CancellationToken cancellationToken) =>
        exception switch
        {
            OperationCanceledException when !cancellationToken.IsCancellationRequested => new(
                TransportFault.Timeout,
                $"{remote.Action} got no answer within the HttpClient's timeout.",
                exception
            ),
            HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } => new(
                TransportFault.BadReply,
                $"The reply to {remote.Action} was not read. {JsonText.TooLarge(maxSize)}",
                exception
            ),
            HttpRequestException or IOException => new(
                TransportFault.Disconnected,
                $"{remote.Action} got no answer. {exception.Message}",
                exception
            ),
            _ => null,
        };
}
