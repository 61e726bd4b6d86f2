using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Import.Tests;

/// <summary>
/// Both sides of an imported schema, on Kestrel. It shows what went over the wire, and what the handler got.
/// </summary>
internal sealed class Mirror<TSchema> : IAsyncDisposable
    where TSchema : ISchema<TSchema>
{
    public Site Site { get; private set; } = null!;

    public Dispatcher<TSchema> Client => field ??= Site.Client.CreateDispatcher<TSchema>();

    public Func<object?> Answer { get; set; } = () => null;

    public Message<TSchema>? Received { get; private set; }

    public string Target { get; private set; } = "";

    public Dictionary<string, string> Headers { get; private set; } = [];

    public string Body { get; private set; } = "";

    public LogBook Log { get; } = new();

    public async Task<Mirror<TSchema>> StartAsync()
    {
        Site = await Site.StartAsync(
            services =>
                services
                    .AddSingleton<ILoggerProvider>(Log)
                    .AddPartialDispatcher<TSchema>(
                        (message, _) =>
                        {
                            Received = message;
                            return new(Answer());
                        }
                    ),
            app =>
            {
                app.Use(RecordAsync);
                app.MapSchema<TSchema>();
            }
        );
        return this;
    }

    /// <summary>Sends a message, and checks that the handler got the same.</summary>
    public async Task<object?> SendAsync(Message<TSchema> message)
    {
        object? result = await Client.SendAsync(message);
        Assert.Equal(JsonSerializer.Serialize(message), JsonSerializer.Serialize(Received));
        return result;
    }

    public ValueTask DisposeAsync() => Site.DisposeAsync();

    private async Task RecordAsync(HttpContext context, RequestDelegate next)
    {
        context.Request.EnableBuffering();
        using var reader = new StreamReader(context.Request.Body, Encoding.UTF8, leaveOpen: true);
        (Target, Body) = (
            context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget,
            await reader.ReadToEndAsync()
        );
        Headers = context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString());
        context.Request.Body.Position = 0;
        await next(context);
    }
}
