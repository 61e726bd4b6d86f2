using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A webhook's delivery. Every visitor signs it correctly, because a signature is not a user.</summary>
internal sealed class WebhookEntrance : HttpEntrance
{
    private const string Secret = "shared secret";

    protected override IEndpointConventionBuilder Map<TSchema>(WebApplication app) =>
        app.MapWebhook<TSchema>("/hook", new() { Format = MessageFormat.Default, Secret = Secret });

    protected override Task<string> SendAsync(RawCall call, Visitor visitor)
    {
        string body = call.ToMessage();
        byte[] hash = HMACSHA256.HashData(Encoding.UTF8.GetBytes(Secret), Encoding.UTF8.GetBytes(body));
        var signature = KeyValuePair.Create("X-Hub-Signature-256", "sha256=" + Convert.ToHexString(hash));
        return PostAsync("/hook", body, visitor.Headers.Append(signature));
    }
}
