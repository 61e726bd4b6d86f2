namespace Keyway.AspNetCore;

/// <summary>
/// A mapping that serves all actions on one endpoint, as far as the limits on its calls are concerned.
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
    /// The request's size and duration bound those of each call, but a rate limit counts them as one.
    /// </summary>
    Batch,

    /// <summary>The request only opens a WebSocket, so no limit on the request reaches a call.</summary>
    Connection,
}
