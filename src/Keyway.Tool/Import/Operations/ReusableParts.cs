using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>Lets a reusable body, response or parameter give its name to its type.</summary>
internal static class ReusableParts
{
    /// <summary>The hint for the type of a part. <c>components/responses/NotFound</c> suggests NotFound.</summary>
    /// <param name="part">The body, response or parameter.</param>
    /// <param name="ofOperation">The hint that names the type after its operation.</param>
    public static NameHint HintFor(DocumentNode part, NameHint ofOperation)
    {
        if (part.Name is not { } name)
        {
            return ofOperation;
        }

        // Either way, the lock file knows the type by the part's place.
        return IsInFileOfOperation(part) ? ofOperation with { Key = part.Place } : NameHint.ForNamed(part.Place, name);
    }

    /// <summary>
    /// A file that holds one operation or path looks like a list of named parts. But "requestBody", a status and a
    /// position in a list are no names.
    /// </summary>
    private static bool IsInFileOfOperation(DocumentNode part) =>
        part switch
        {
            { Key: "requestBody", Parent: { Parent: null } } => true,
            { Parent: { Key: "parameters", Json: JsonArray } } => true,
            { Parent: { Key: "responses", Parent: { Parent: null } } } => new ResponseKey(part.Key).IsValid,
            _ => false,
        };
}
