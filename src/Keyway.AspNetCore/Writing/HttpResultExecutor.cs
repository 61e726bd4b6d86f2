using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Lets a handler's <see cref="IResult"/> write the response, as a minimal API does.</summary>
internal static class HttpResultExecutor
{
    /// <summary>Executes the result. If the result throws, that counts as an exception of the handler.</summary>
    public static async Task ExecuteAsync(HttpContext context, IResult result, ServedAction served)
    {
        ChallengeHeader.AddIfMissing(context.Response);
        try
        {
            await result.ExecuteAsync(context).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            WireError error = served.ExplainWithoutLogging(exception, context.RequestAborted);
            await Responses.WriteCallErrorAsync(context, error, served.Action).ConfigureAwait(false);
        }
    }
}
