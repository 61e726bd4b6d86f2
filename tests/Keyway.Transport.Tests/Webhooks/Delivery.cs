using System.Security.Cryptography;
using System.Text;
using Keyway.AspNetCore;
using StandardWebhooks;

namespace Keyway.Transport.Tests;

/// <summary>A webhook's body and headers. Where a scheme has a library for .NET, that library is the signer.</summary>
internal sealed record Delivery(string Body, Dictionary<string, string> Headers)
{
    // These have a form that every scheme accepts.
    public static readonly string Secret = SecretOf("the current secret of the tests");
    public static readonly string OldSecret = SecretOf("the previous secret of the tests");
    public static readonly string StrangeSecret = SecretOf("a secret that no receiver knows");

    public static readonly DateTimeOffset Now = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);

    public static string SignatureHeaderOf(WebhookSignatureScheme scheme) =>
        scheme switch
        {
            WebhookSignatureScheme.StandardWebhooks => "webhook-signature",
            WebhookSignatureScheme.Stripe => "Stripe-Signature",
            WebhookSignatureScheme.Slack => "X-Slack-Signature",
            _ => "X-Hub-Signature-256",
        };

    public static Delivery Sign(WebhookSignatureScheme scheme, string body, string secret, int age = 0)
    {
        DateTimeOffset time = Now.AddSeconds(-age);
        long seconds = time.ToUnixTimeSeconds();
        Dictionary<string, string> headers = scheme switch
        {
            WebhookSignatureScheme.StandardWebhooks => new()
            {
                ["webhook-id"] = "m1",
                ["webhook-timestamp"] = $"{seconds}",
            },
            WebhookSignatureScheme.Slack => new() { ["X-Slack-Request-Timestamp"] = $"{seconds}" },
            _ => [],
        };
        headers[SignatureHeaderOf(scheme)] = scheme switch
        {
            WebhookSignatureScheme.StandardWebhooks => new StandardWebhook(secret).Sign("m1", time, body),
            WebhookSignatureScheme.Stripe => Stripe.EventUtility.GenerateSignatureHeader(body, secret, seconds),
            WebhookSignatureScheme.Slack => "v0=" + HexHmac(secret, $"v0:{seconds}:{body}"),
            _ => "sha256=" + HexHmac(secret, body),
        };
        return new Delivery(body, headers);
    }

    private static string SecretOf(string key) => "whsec_" + Convert.ToBase64String(Encoding.UTF8.GetBytes(key));

    private static string HexHmac(string secret, string text) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(text)));
}
