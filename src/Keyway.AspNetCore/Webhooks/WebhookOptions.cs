using System.Security.Cryptography;

namespace Keyway.AspNetCore;

/// <summary>Tells <c>MapWebhook</c> how a sender's deliveries look, and how they are signed.</summary>
public sealed class WebhookOptions
{
    /// <summary>Where the name and the content stand in the body.</summary>
    public required MessageFormat Format { get; init; }

    /// <summary>
    /// The header that holds the name, for a format made by <see cref="MessageFormat.NameFromOutside"/>.
    /// </summary>
    public string? NameHeader { get; init; }

    /// <summary>
    /// The key of the signature. It must be set unless <see cref="AllowUnsigned"/> is, so that a missing setting does
    /// not leave the webhook open to anyone.
    /// </summary>
    public string? Secret { get; init; }

    /// <summary>
    /// Lets the receiver run with no <see cref="Secret"/>, where the sender is checked in another way.
    /// </summary>
    public bool AllowUnsigned { get; init; }

    /// <summary>
    /// The header that holds the HMAC of the raw body, in hexadecimal or Base64. The default is GitHub's.
    /// </summary>
    public string SignatureHeader { get; init; } = "X-Hub-Signature-256";

    /// <summary>The text before the HMAC in its header. The default is <c>sha256=</c>.</summary>
    public string SignaturePrefix { get; init; } = "sha256=";

    /// <summary>The hash of the HMAC. The default is SHA-256.</summary>
    public HashAlgorithmName SignatureHash { get; init; } = HashAlgorithmName.SHA256;

    /// <summary>The serializer's options, and the limits on a delivery's size and depth.</summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;
}
