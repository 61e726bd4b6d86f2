using CsCheck;
using Keyway.AspNetCore;
using Scheme = Keyway.AspNetCore.WebhookSignatureScheme;

namespace Keyway.Transport.Tests;

/// <summary>Which deliveries each signature scheme lets in, and what the log says of the others.</summary>
public sealed class WebhookSignatureTests
{
    private const string Ping = """{"name":"ping","note":"grüße ☕"}""";
    private static readonly WebhookReply Pong = new(200, "\"pong\"");

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    public static TheoryData<Scheme> TimedSchemes => [Scheme.StandardWebhooks, Scheme.Stripe, Scheme.Slack];

    [Theory]
    [MemberData(nameof(Schemes))]
    public async Task Each_known_secret_is_accepted_and_no_other(Scheme scheme)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        Assert.Equal(Pong, await receiver.PostAsync(Delivery.Sign(scheme, Ping, Delivery.Secret)));
        Assert.Equal(Pong, await receiver.PostAsync(Delivery.Sign(scheme, Ping, Delivery.OldSecret)));
        await receiver.AssertRefusesAsync(Delivery.Sign(scheme, Ping, Delivery.StrangeSecret), "is wrong");
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public async Task A_changed_body_is_refused_before_it_is_parsed(Scheme scheme)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        Delivery changed = Delivery.Sign(scheme, Ping, Delivery.Secret) with { Body = "{" };
        await receiver.AssertRefusesAsync(changed, "is wrong");

        WebhookReply parsed = await receiver.PostAsync(Delivery.Sign(scheme, "{", Delivery.Secret));
        Assert.Equal(400, parsed.Status);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public async Task Each_missing_header_is_named(Scheme scheme)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        foreach (string header in Delivery.Sign(scheme, Ping, Delivery.Secret).Headers.Keys)
        {
            Delivery delivery = Delivery.Sign(scheme, Ping, Delivery.Secret);
            delivery.Headers.Remove(header);
            await receiver.AssertRefusesAsync(delivery, $"The header {header} is missing.");
        }
    }

    [Theory]
    [MemberData(nameof(TimedSchemes))]
    public async Task A_signature_holds_for_five_minutes_in_either_direction(Scheme scheme)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        Assert.Equal(Pong, await receiver.PostAsync(Aged(300)));
        Assert.Equal(Pong, await receiver.PostAsync(Aged(-300)));
        await receiver.AssertRefusesAsync(Aged(301), "is stale: it is 301 seconds old");
        await receiver.AssertRefusesAsync(Aged(-301), "301 seconds in the future");

        Delivery Aged(int age) => Delivery.Sign(scheme, Ping, Delivery.Secret, age);
    }

    [Theory]
    [MemberData(nameof(TimedSchemes))]
    public async Task A_stale_delivery_cannot_be_given_a_new_time(Scheme scheme)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        Delivery stale = Delivery.Sign(scheme, Ping, Delivery.Secret, age: 1000);
        Dictionary<string, string> renewed = stale.Headers.ToDictionary(
            header => header.Key,
            header => header.Value.Replace("1799999000", "1800000000", StringComparison.Ordinal)
        );
        await receiver.AssertRefusesAsync(new Delivery(Ping, renewed), "is wrong");
    }

    [Fact]
    public async Task The_tolerance_can_be_set_and_the_clock_is_the_systems_if_the_container_has_none()
    {
        var options = new WebhookOptions
        {
            Format = MessageFormat.Default,
            SignatureScheme = Scheme.Slack,
            Secret = Delivery.Secret,
            TimeTolerance = TimeSpan.FromDays(2),
        };
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(options, hasClock: false);
        Assert.Equal(Pong, await receiver.PostAsync(SignedDaysAgo(1)));
        await receiver.AssertRefusesAsync(SignedDaysAgo(3), "is stale");

        static Delivery SignedDaysAgo(int days)
        {
            TimeSpan age = Delivery.Now - DateTimeOffset.UtcNow.AddDays(-days);
            return Delivery.Sign(Scheme.Slack, Ping, Delivery.Secret, (int)age.TotalSeconds);
        }
    }

    [Theory]
    [InlineData(Scheme.StandardWebhooks, "v1,AAAA v1a,AAAA ")]
    [InlineData(Scheme.Stripe, "v1=00,v0=00,")]
    public async Task One_right_signature_among_sixteen_is_enough_and_more_are_refused(Scheme scheme, string other)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        Assert.Equal(Pong, await receiver.PostAsync(AfterOthers(15)));
        await receiver.AssertRefusesAsync(AfterOthers(16), "more than 16 signatures");

        Delivery AfterOthers(int count)
        {
            Delivery delivery = Delivery.Sign(scheme, Ping, Delivery.Secret);
            string header = Delivery.SignatureHeaderOf(scheme);
            delivery.Headers[header] = string.Concat(Enumerable.Repeat(other, count)) + delivery.Headers[header];
            return delivery;
        }
    }

    [Theory]
    [InlineData(
        Scheme.BodyHmac,
        "X-Hub-Signature-256",
        "sha256=",
        "sha1=",
        "no signature that starts with \"sha256=\""
    )]
    [InlineData(Scheme.StandardWebhooks, "webhook-signature", "v1,", "v1a,", "no signature that starts with \"v1,\"")]
    [InlineData(Scheme.StandardWebhooks, "webhook-id", "m1", "m2", "is wrong")]
    [InlineData(Scheme.StandardWebhooks, "webhook-timestamp", "18", "-18", "no time in Unix seconds")]
    [InlineData(Scheme.Stripe, "Stripe-Signature", "v1=", "v0=", "no signature that starts with \"v1=\"")]
    [InlineData(Scheme.Stripe, "Stripe-Signature", "t=", "x=", "no time in Unix seconds")]
    [InlineData(Scheme.Slack, "X-Slack-Signature", "v0=", "v1=", "no signature that starts with \"v0=\"")]
    [InlineData(Scheme.Slack, "X-Slack-Request-Timestamp", "18", "99999999999999", "no time in Unix seconds")]
    public async Task An_altered_header_is_refused_with_the_cause(
        Scheme scheme,
        string header,
        string part,
        string replacement,
        string reason
    )
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        Delivery delivery = Delivery.Sign(scheme, Ping, Delivery.Secret);
        delivery.Headers[header] = delivery.Headers[header].Replace(part, replacement, StringComparison.Ordinal);
        await receiver.AssertRefusesAsync(delivery, reason);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public async Task Any_text_in_place_of_a_header_gets_401(Scheme scheme)
    {
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(scheme);
        string[] headers = [.. Delivery.Sign(scheme, Ping, Delivery.Secret).Headers.Keys];
        string[] marks = ["t=", "v1=", "v1,", "v0=", "sha256=", ",", " ", "=", ".", "-"];
        string[] values = ["0", "9223372036854775807", "AAAA", new('a', 64), new('z', 64), new string('A', 43) + "="];
        Gen<string> texts = Gen.OneOf<string>([.. marks, .. values]).Array[0, 8].Select(parts => string.Concat(parts));
        await Gen.Select(Gen.OneOf<string>(headers), texts).HoldsAsync(200, AssertRefusedAsync);

        async Task AssertRefusedAsync((string Header, string Text) change)
        {
            Delivery delivery = Delivery.Sign(scheme, Ping, Delivery.Secret);
            delivery.Headers[change.Header] = change.Text;
            WebhookReply reply = await receiver.PostAsync(delivery);
            Assert.Equal(401, reply.Status);
        }
    }
}
