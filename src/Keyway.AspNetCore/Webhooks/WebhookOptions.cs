using System.Security.Cryptography;

namespace Keyway.AspNetCore;

/// <summary>Tells <c>MapWebhook</c> how a sender's deliveries look, and how they are signed.</summary>
public sealed class WebhookOptions
{
    private const string GitHubHeader = "X-Hub-Signature-256";
    private const string GitHubPrefix = "sha256=";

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
    /// Secrets that are accepted as well as <see cref="Secret"/>, such as the old one while the sender changes to a new
    /// one. None may be null or empty.
    /// </summary>
    public IReadOnlyList<string> OtherSecrets { get; init; } = [];

    /// <summary>
    /// Lets the receiver run with no <see cref="Secret"/>, where the sender is checked in another way.
    /// </summary>
    public bool AllowUnsigned { get; init; }

    /// <summary>How the sender signs. The default is an HMAC of the body alone, as GitHub sends it.</summary>
    public WebhookSignatureScheme SignatureScheme { get; init; }

    /// <summary>
    /// How far the time of signing may be from the present, in either direction. Null means five minutes. The present
    /// comes from the container's <see cref="TimeProvider"/>, or else from the system. It cannot be set for
    /// <see cref="WebhookSignatureScheme.BodyHmac"/>, which signs no time.
    /// </summary>
    public TimeSpan? TimeTolerance { get; init; }

    /// <summary>
    /// For <see cref="WebhookSignatureScheme.BodyHmac"/>, the header that holds the HMAC of the raw body, in
    /// hexadecimal or Base64. The default is GitHub's.
    /// </summary>
    public string SignatureHeader { get; init; } = GitHubHeader;

    /// <summary>
    /// For <see cref="WebhookSignatureScheme.BodyHmac"/>, the text before the HMAC in its header. The default is
    /// <c>sha256=</c>.
    /// </summary>
    public string SignaturePrefix { get; init; } = GitHubPrefix;

    /// <summary>
    /// For <see cref="WebhookSignatureScheme.BodyHmac"/>, the hash of the HMAC. The default is SHA-256.
    /// </summary>
    public HashAlgorithmName SignatureHash { get; init; } = HashAlgorithmName.SHA256;

    /// <summary>The serializer's options, and the limits on a delivery's size and depth.</summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;

    /// <summary>Whether an option that only <see cref="WebhookSignatureScheme.BodyHmac"/> reads was changed.</summary>
    internal bool HasCustomBodyHmac =>
        SignatureHeader != GitHubHeader || SignaturePrefix != GitHubPrefix || SignatureHash != HashAlgorithmName.SHA256;
}
