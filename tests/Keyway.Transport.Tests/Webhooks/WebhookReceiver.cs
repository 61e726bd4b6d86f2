using Keyway.AspNetCore;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Keyway.Transport.Tests;

/// <summary>A site with a webhook for <see cref="Inbox"/>. Its clock stands at <see cref="Delivery.Now"/>.</summary>
internal sealed class WebhookReceiver(Site site, LogBook log) : IAsyncDisposable
{
    public string Log => log.Text;

    public static Task<WebhookReceiver> StartAsync(WebhookSignatureScheme scheme, MessageFormat? format = null) =>
        StartAsync(
            new WebhookOptions
            {
                Format = format ?? MessageFormat.Default,
                SignatureScheme = scheme,
                Secret = Delivery.Secret,
                OtherSecrets = [Delivery.OldSecret],
            }
        );

    public static async Task<WebhookReceiver> StartAsync(WebhookOptions options, bool hasClock = true)
    {
        var log = new LogBook { Least = LogLevel.Information };
        Site site = await Site.StartAsync(AddServices, app => app.MapWebhook<Inbox>("/", options));
        return new WebhookReceiver(site, log);

        void AddServices(IServiceCollection services)
        {
            services.AddSingleton<ILoggerProvider>(log).AddInbox();
            if (hasClock)
            {
                services.AddSingleton<TimeProvider>(new FakeTimeProvider(Delivery.Now));
            }
        }
    }

    public async Task<WebhookReply> PostAsync(Delivery delivery)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/") { Content = Site.Json(delivery.Body) };
        foreach (var (name, value) in delivery.Headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using HttpResponseMessage response = await site.Client.SendAsync(request);
        return new WebhookReply((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task AssertRefusesAsync(Delivery delivery, string reason)
    {
        int earlierLength = Log.Length;
        WebhookReply reply = await PostAsync(delivery);
        Assert.Equal(401, reply.Status);
        Assert.Contains(reason, Log[earlierLength..], StringComparison.Ordinal);
    }

    public ValueTask DisposeAsync() => site.DisposeAsync();
}

internal sealed record WebhookReply(int Status, string Body);
