using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

/// <summary>Reads the name that a sender gave an uploaded file.</summary>
internal static class RequestFileName
{
    public static string? Of(ContentDispositionHeaderValue? disposition)
    {
        if (disposition is null)
        {
            return null;
        }

        // "filename*" can hold any character, so it is preferred to "filename".
        StringSegment fileName = disposition.FileNameStar.HasValue
            ? disposition.FileNameStar
            : HeaderUtilities.RemoveQuotes(disposition.FileName);
        return fileName.Value;
    }
}
