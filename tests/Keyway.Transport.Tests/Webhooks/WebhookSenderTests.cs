using Keyway.AspNetCore;

namespace Keyway.Transport.Tests;

/// <summary>Whole deliveries, laid out as Stripe and Slack send them, are received with the manual's formats.</summary>
public sealed class WebhookSenderTests
{
    private const string StripeEvent = """
        {
          "id": "evt_1",
          "object": "event",
          "api_version": "2025-09-30.clover",
          "created": 1799999990,
          "data": {
            "object": { "id": "pi_7", "object": "payment_intent", "amount_received": 450, "customer": null }
          },
          "livemode": false,
          "pending_webhooks": 1,
          "request": { "id": null, "idempotency_key": null },
          "type": "payment_intent.succeeded"
        }
        """;

    private const string Challenge = """{"token":"t","challenge":"c4a11","type":"url_verification"}""";
    private const string Mentioned =
        """{"event":{"type":"app_mention","user":"U1","text":"tea ☕"},"type":"event_callback","event_id":"Ev1"}""";
    private const string Unknown = """{"event":{"type":"pin_added"},"type":"event_callback","event_id":"Ev2"}""";

    [Fact]
    public async Task A_Stripe_event_reaches_its_handler()
    {
        const WebhookSignatureScheme Scheme = WebhookSignatureScheme.Stripe;
        Stripe.Event official = Stripe.EventUtility.ParseEvent(StripeEvent, throwOnApiVersionMismatch: false);
        Assert.Equal(450, Assert.IsType<Stripe.PaymentIntent>(official.Data.Object).AmountReceived);

        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(Scheme, MessageFormat.Stripe);
        WebhookReply reply = await receiver.PostAsync(Delivery.Sign(Scheme, StripeEvent, Delivery.Secret));
        Assert.Equal(new WebhookReply(200, "\"pi_7 450\""), reply);
    }

    // Slack has no library for .NET. These fixed signatures are ones that the verifier of @slack/bolt accepts.
    [Theory]
    [InlineData(
        Challenge,
        "v0=409bcbf883de38745ed144c63f15b50c749bc3568e9f419d99038eb4a408c4fd",
        200,
        """{"challenge":"c4a11"}"""
    )]
    [InlineData(Mentioned, "v0=a64f6965bac2b0ec63a5137db251517530c5f330375c42673a190215d1109ae0", 200, "\"Ev1 U1\"")]
    [InlineData(Unknown, "v0=983e58abe095221505eeb24229b4f37443132731884abfb2dbd484a9afbc8f89", 202, "")]
    public async Task Slack_gets_the_answer_that_it_expects(string body, string signature, int status, string answer)
    {
        var options = new WebhookOptions
        {
            Format = new MessageFormat(["/type", "/event/type"], content: ""),
            SignatureScheme = WebhookSignatureScheme.Slack,
            Secret = "signing secret",
        };
        await using WebhookReceiver receiver = await WebhookReceiver.StartAsync(options);
        var headers = new Dictionary<string, string>
        {
            ["X-Slack-Request-Timestamp"] = "1800000000",
            ["X-Slack-Signature"] = signature,
        };
        Assert.Equal(new WebhookReply(status, answer), await receiver.PostAsync(new Delivery(body, headers)));
    }
}
