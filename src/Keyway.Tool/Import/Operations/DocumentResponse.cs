using Keyway.Tool.OpenApi;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>One response: its key, what Microsoft.OpenApi has read of it, and its place in the document.</summary>
internal sealed record DocumentResponse(ResponseKey Key, IOpenApiResponse Source, DocumentNode Node)
{
    /// <summary>Whether <c>keyway export</c> marked this response as one of Keyway's own.</summary>
    public bool IsFromKeyway => Node[ProblemShapes.Mark] is not null;
}
