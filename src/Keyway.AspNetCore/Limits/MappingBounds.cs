namespace Keyway.AspNetCore;

/// <summary>
/// Describes what limits the calls of a mapping that serves all actions on one endpoint. A mapping is one call of a
/// method such as <c>MapJsonRpc</c> or <c>MapWebhook</c>.
/// </summary>
/// <param name="Method">The method that made the mapping, such as <c>MapJsonRpc</c>.</param>
/// <param name="Calls">How many calls one request can hold.</param>
/// <param name="MaxMessageSize">The most bytes that one message may have.</param>
internal sealed record MappingBounds(string Method, CallsInRequest Calls, int MaxMessageSize);

/// <summary>How many calls one HTTP request can hold. ASP.NET Core's limits see only the request.</summary>
internal enum CallsInRequest
{
    /// <summary>A limit on the request is a limit on its call.</summary>
    One,

    /// <summary>
    /// A limit on the request's size or duration also holds for each call in the batch. But a rate limit counts the
    /// whole batch as one request.
    /// </summary>
    Batch,

    /// <summary>The request only opens a WebSocket, so no limit on the request reaches a call.</summary>
    Connection,
}
