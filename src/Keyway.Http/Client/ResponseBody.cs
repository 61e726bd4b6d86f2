using System.Runtime.CompilerServices;

namespace Keyway.Http;

/// <summary>Reads a response's whole body into memory.</summary>
internal static class ResponseBody
{
    /// <summary>The length that a response states for its body. The response to HEAD states that of another.</summary>
    public static long? StatedLength(HttpResponseMessage response) =>
        response.RequestMessage?.Method == HttpMethod.Head ? null : response.Content.Headers.ContentLength;

    /// <exception cref="HttpRequestException">The body has more than <paramref name="maxSize"/> bytes.</exception>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<PooledBuffer> ReadAsync(
        HttpResponseMessage response,
        int maxSize,
        Deadline deadline,
        CancellationToken cancellationToken
    )
    {
        long? statedLength = StatedLength(response);
        RefusePastLimit(statedLength ?? 0, maxSize);

        // HttpClient applies its timeout only until the headers arrive, so a body that never comes needs a timer here.
        // A small body usually comes with the headers, so the timer starts only when something has to wait.
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var opening = new ValueTask<Stream>(response.Content.ReadAsStreamAsync(timeout.Token));
        Stream stream = await Watch(opening, timeout, deadline).ConfigureAwait(false);

        // A handler that has logged the body may have left its buffered stream at the end.
        if (stream.CanSeek)
        {
            stream.Position = 0;
        }

        // If reading throws, the stream may still be writing to the buffer, so the buffer does not go back to its pool.
        var body = PooledBuffer.Take();
        int count;
        do
        {
            body.MakeRoomForStated(statedLength);
            count = await Watch(stream.ReadAsync(body.GetMemory(), timeout.Token), timeout, deadline)
                .ConfigureAwait(false);
            body.Advance(count);
            RefusePastLimit(body.Length, maxSize);
        } while (count > 0);

        return body;
    }

    private static ValueTask<T> Watch<T>(ValueTask<T> work, CancellationTokenSource timeout, Deadline deadline)
    {
        if (!work.IsCompleted)
        {
            timeout.CancelAfter(deadline.Remaining);
        }

        return work;
    }

    // HttpClient throws the same error for its own limit.
    private static void RefusePastLimit(long length, int maxSize)
    {
        if (length > maxSize)
        {
            throw new HttpRequestException(HttpRequestError.ConfigurationLimitExceeded);
        }
    }
}
