namespace Keyway.Http;

/// <summary>The settings of a schema over HTTP, for its client and its server alike.</summary>
public sealed class HttpOptions
{
    /// <summary>
    /// The serializer's options, on which both sides must agree, and the limits on a message's size and depth.
    /// </summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;
}
