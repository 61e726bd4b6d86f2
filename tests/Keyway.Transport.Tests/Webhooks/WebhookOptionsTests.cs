using System.Security.Cryptography;
using Keyway.AspNetCore;
using Scheme = Keyway.AspNetCore.WebhookSignatureScheme;

namespace Keyway.Transport.Tests;

/// <summary>Options that cannot work stop the start-up, with a message that names the option.</summary>
public sealed class WebhookOptionsTests
{
    [Theory]
    [InlineData(Scheme.StandardWebhooks, "whsec_")]
    [InlineData(Scheme.StandardWebhooks, "whsec_ ")]
    [InlineData(Scheme.StandardWebhooks, "whsec_hidden!")]
    [InlineData(Scheme.StandardWebhooks, "whpk_hiddenAA")]
    [InlineData(Scheme.Stripe, "whsec_")]
    [InlineData(Scheme.Stripe, "whsec_hidden\n")]
    [InlineData(Scheme.Stripe, "sk_hidden")]
    public async Task A_malformed_secret_is_named_but_not_shown(Scheme scheme, string secret)
    {
        string asCurrent = await FaultOfAsync(Options(scheme, secret, others: []));
        string asOther = await FaultOfAsync(Options(scheme, Delivery.Secret, [Delivery.OldSecret, secret]));
        Assert.StartsWith("Secret is no ", asCurrent, StringComparison.Ordinal);
        Assert.StartsWith("OtherSecrets[1] is no ", asOther, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", asCurrent + asOther, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData(" ")]
    public async Task An_empty_rotation_secret_is_refused(string? secret)
    {
        string fault = await FaultOfAsync(Options(Scheme.BodyHmac, "key", [secret!]));
        Assert.StartsWith("OtherSecrets[0] is null or empty", fault, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Other_secrets_must_be_a_list_beside_a_current_secret()
    {
        var unsigned = new WebhookOptions
        {
            Format = MessageFormat.Default,
            AllowUnsigned = true,
            OtherSecrets = ["key"],
        };
        WebhookOptions noList = Options(Scheme.BodyHmac, "key", others: null!);
        Assert.Contains("but Secret is not", await FaultOfAsync(unsigned), StringComparison.Ordinal);
        Assert.Contains("OtherSecrets is null", await FaultOfAsync(noList), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Scheme.BodyHmac, 60, "signs no time")]
    [InlineData(Scheme.Slack, 0, "must be more than zero")]
    [InlineData(Scheme.Slack, -1, "must be more than zero")]
    [InlineData((Scheme)9, 60, "SignatureScheme is 9")]
    public async Task The_tolerance_must_fit_a_known_scheme(Scheme scheme, int seconds, string fault)
    {
        var options = new WebhookOptions
        {
            Format = MessageFormat.Default,
            SignatureScheme = scheme,
            Secret = "key",
            TimeTolerance = TimeSpan.FromSeconds(seconds),
        };
        Assert.Contains(fault, await FaultOfAsync(options), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("X-Mac", "sha256=", "SHA256")]
    [InlineData("X-Hub-Signature-256", "", "SHA256")]
    [InlineData("X-Hub-Signature-256", "sha256=", "SHA512")]
    public async Task A_named_scheme_takes_no_header_prefix_or_hash(string header, string prefix, string hash)
    {
        var options = new WebhookOptions
        {
            Format = MessageFormat.Default,
            SignatureScheme = Scheme.Slack,
            Secret = "key",
            SignatureHeader = header,
            SignaturePrefix = prefix,
            SignatureHash = new HashAlgorithmName(hash),
        };
        Assert.Contains("Slack has its own headers", await FaultOfAsync(options), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_secret_of_Standard_Webhooks_may_lack_its_prefix()
    {
        WebhookOptions options = Options(Scheme.StandardWebhooks, Delivery.Secret["whsec_".Length..], others: []);
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(options);
        Delivery delivery = Delivery.Sign(Scheme.StandardWebhooks, """{"name":"ping"}""", Delivery.Secret);
        Assert.Equal(new WebhookReply(200, "\"pong\""), await receiver.PostAsync(delivery));
    }

    private static WebhookOptions Options(Scheme scheme, string secret, string[] others) =>
        new()
        {
            Format = MessageFormat.Default,
            SignatureScheme = scheme,
            Secret = secret,
            OtherSecrets = others,
        };

    private static async Task<string> FaultOfAsync(WebhookOptions options)
    {
        var exception = await Assert.ThrowsAsync<ArgumentException>(() => WebhookReceiver.StartAsync(options));
        return exception.Message;
    }
}
