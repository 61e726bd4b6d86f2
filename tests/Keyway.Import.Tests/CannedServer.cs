using System.Text;
using Keyway.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Keyway.Import.Tests;

/// <summary>A server that is not Keyway's. It gives one reply to every request, and keeps the last request.</summary>
internal sealed class CannedServer : IAsyncDisposable
{
    private Site _site = null!;

    public int Status { get; set; } = 200;

    public Dictionary<string, string> ReplyHeaders { get; } = [];

    public string Target { get; private set; } = "";

    public string Accept { get; private set; } = "";

    public string? ContentType { get; private set; }

    public string Body { get; private set; } = "";

    public Uri Address => _site.Address;

    public static async Task<CannedServer> StartAsync(string? mediaType = null, string reply = "")
    {
        var server = new CannedServer();
        server._site = await Site.StartAsync(
            _ => { },
            app => app.Run(context => server.AnswerAsync(context, mediaType, reply))
        );
        return server;
    }

    public Dispatcher<TSchema> ClientOf<TSchema>(HttpOptions? options = null)
        where TSchema : ISchema<TSchema> => _site.Client.CreateDispatcher<TSchema>(options: options);

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    private async Task AnswerAsync(HttpContext context, string? mediaType, string reply)
    {
        using var reader = new StreamReader(context.Request.Body, Encoding.UTF8);
        Body = await reader.ReadToEndAsync();
        Target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        Accept = context.Request.Headers.Accept.ToString();
        ContentType = context.Request.ContentType;

        context.Response.StatusCode = Status;
        context.Response.ContentType = mediaType;
        foreach (var (name, value) in ReplyHeaders)
        {
            context.Response.Headers[name] = value;
        }

        await context.Response.WriteAsync(reply);
    }
}
