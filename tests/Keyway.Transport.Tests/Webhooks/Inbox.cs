using System.Text.Json.Serialization;

namespace Keyway.Transport.Tests;

/// <summary>What Stripe and Slack deliver. Each handler answers with what it read, which shows that it ran.</summary>
[Schema]
public sealed partial class Inbox;

[Path<Inbox>]
public static class InboxRoot
{
    public static string Ping() => "pong";

    [Method("url_verification")]
    public static UrlCheck Verify(UrlCheck check) => check;
}

[Path<Inbox>("event_callback")]
public static class SlackCallbacks
{
    [Method("app_mention")]
    public static string Mentioned(SlackCallback<Mention> callback) => $"{callback.Id} {callback.Event.User}";
}

[Path<Inbox>("payment_intent")]
public static class PaymentIntents
{
    public static string Succeeded(PaymentIntent payment) => $"{payment.Id} {payment.Received}";
}

public sealed record UrlCheck(string Challenge);

public sealed record SlackCallback<TEvent>([property: JsonPropertyName("event_id")] string Id, TEvent Event);

public sealed record Mention(string User, string Text);

public sealed record PaymentIntent(string Id, [property: JsonPropertyName("amount_received")] long Received);
