using System.Globalization;
using Keyway.Shared;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes the responses of an action that returns an <c>IResult</c>. A typed result names its statuses and media types.
/// No body gets a schema: the result writes it with the application's JSON options, which an export cannot see.
/// </summary>
internal static class HttpResultResponses
{
    private const string AnyMediaType = "*/*";

    public static OpenApiResponses Write(ActionInfo action)
    {
        using ServiceProvider noServices = new ServiceCollection().BuildServiceProvider();
        IProducesResponseTypeMetadata[] declared = TypedResultResponses.Of(action, noServices);

        var responses = new OpenApiResponses();
        foreach (IGrouping<int, IProducesResponseTypeMetadata> sameStatus in declared.GroupBy(each => each.StatusCode))
        {
            string key = sameStatus.Key.ToString(CultureInfo.InvariantCulture);
            IEnumerable<string> mediaTypes = sameStatus.SelectMany(response => response.ContentTypes);
            responses[key] = Response(ReasonPhrases.GetReasonPhrase(sameStatus.Key), [.. mediaTypes.Distinct()]);
        }

        if (!declared.Any(response => response.StatusCode is >= 200 and < 300))
        {
            responses["2XX"] = Response("A success whose status and body the handler chooses.", [AnyMediaType]);
        }

        return responses;
    }

    /// <summary>
    /// The default response. It cannot promise Keyway's problem details, as that of other actions does.
    /// </summary>
    public static OpenApiResponse WriteDefault() =>
        Response("Any other response that the handler chooses, or an error.", [AnyMediaType]);

    private static OpenApiResponse Response(string description, string[] mediaTypes)
    {
        var content = mediaTypes.ToDictionary(type => type, IOpenApiMediaType (_) => new OpenApiMediaType());
        return new OpenApiResponse { Description = description, Content = content.Count == 0 ? null : content };
    }
}
