namespace Keyway.AspNetCore;

/// <summary>The way in which a webhook's sender signs its deliveries.</summary>
public enum WebhookSignatureScheme
{
    /// <summary>
    /// One header holds an HMAC of the body alone, as GitHub sends it. No time is signed, so a delivery never becomes
    /// too old. <see cref="WebhookOptions"/> can name another header, prefix and hash.
    /// </summary>
    BodyHmac,

    /// <summary>
    /// The symmetric signatures of Standard Webhooks, in the headers <c>webhook-id</c>, <c>webhook-timestamp</c> and
    /// <c>webhook-signature</c>. A secret is Base64, usually after the prefix <c>whsec_</c>.
    /// </summary>
    StandardWebhooks,

    /// <summary>Stripe's header <c>Stripe-Signature</c>. A secret starts with <c>whsec_</c>.</summary>
    Stripe,

    /// <summary>
    /// Slack's headers <c>X-Slack-Signature</c> and <c>X-Slack-Request-Timestamp</c>. A secret is the signing secret of
    /// the Slack app.
    /// </summary>
    Slack,
}
