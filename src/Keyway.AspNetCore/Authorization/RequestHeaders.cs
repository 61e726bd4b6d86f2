using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Turns the headers of an HTTP request into those of a <see cref="CallerInfo"/>.</summary>
internal static class RequestHeaders
{
    public static IReadOnlyDictionary<string, string> Copy(HttpRequest request) =>
        HeaderSets.Copy(
            request.Headers.SelectMany(
                header => header.Value,
                (header, value) => KeyValuePair.Create(header.Key, value ?? "")
            )
        );
}
