using System.Runtime.CompilerServices;
using Keyway.Http;

namespace Keyway;

/// <summary>Calls an action whose replies link to their next page, with a header such as <c>Link: &lt;?page=2&gt;; rel="next"</c>.</summary>
public static class HttpPagingExtensions
{
    /// <summary>Gives the result of each page. The next page is asked for only when the loop comes to it.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result, which is one page.</typeparam>
    /// <param name="dispatcher">A dispatcher whose calls go over HTTP. Any other gives one page.</param>
    /// <param name="key">The action's key.</param>
    /// <param name="content">The content for the first page.</param>
    /// <param name="cancellationToken">Stops the paging.</param>
    /// <exception cref="TransportException">A link leads to another host, or back to an earlier page.</exception>
    public static async IAsyncEnumerable<TResult> SendPagedAsync<TSchema, TContent, TResult>(
        this IDispatcher<TSchema> dispatcher,
        Key<TSchema, TContent, TResult> key,
        TContent content,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
        where TSchema : ISchema<TSchema>
    {
        HttpReply? reply = null;
        IDispatcher<TSchema> watched = dispatcher.OnHttpReply(latest => reply = latest);
        HashSet<Uri> followed = [];
        Uri? next = null;
        do
        {
            // A middleware may answer a call from a cache, and then there is no reply.
            reply = null;
            yield return await SendPageAsync(next).ConfigureAwait(false);

            next = PageRequest.NextAfter(reply, key);
            if (next is not null && !followed.Add(next))
            {
                throw new TransportException(TransportFault.BadReply, $"The pages of {key} link in a circle.");
            }
        } while (next is not null);

        async ValueTask<TResult> SendPageAsync(Uri? address)
        {
            new PageRequest(key, address).Enter();
            TResult page = await watched.SendAsync(key, content, cancellationToken).ConfigureAwait(false);
            if (address is not null && reply is null)
            {
                throw new InvalidOperationException(
                    $"A later page of {key} did not come over HTTP. A middleware may have repeated the first."
                );
            }

            return page;
        }
    }

    /// <summary>Gives the result of each page, for an action that takes no content.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <typeparam name="TResult">The action's result, which is one page.</typeparam>
    /// <param name="dispatcher">A dispatcher whose calls go over HTTP. Any other gives one page.</param>
    /// <param name="key">The action's key.</param>
    /// <param name="cancellationToken">Stops the paging.</param>
    public static IAsyncEnumerable<TResult> SendPagedAsync<TSchema, TResult>(
        this IDispatcher<TSchema> dispatcher,
        Key<TSchema, None, TResult> key,
        CancellationToken cancellationToken = default
    )
        where TSchema : ISchema<TSchema> => dispatcher.SendPagedAsync(key, default(None), cancellationToken);
}
