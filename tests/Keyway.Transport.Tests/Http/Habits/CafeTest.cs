using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Timeouts;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests.Habits;

/// <summary>A response, as far as these tests look at it.</summary>
public sealed record Answer(int Status, string Body, IReadOnlyDictionary<string, string> Headers)
{
    /// <summary>
    /// All that two equal responses share. They may differ in their date and in how the body is framed.
    /// </summary>
    public override string ToString()
    {
        IEnumerable<string> headers = Headers
            .Where(header => header.Key is not ("Date" or "Content-Length" or "Transfer-Encoding"))
            .Select(header => $"{header.Key}: {header.Value}");
        return $"{Status} [{string.Join("; ", headers.Order(StringComparer.Ordinal))}] {Body}";
    }
}

/// <summary>Serves the <see cref="Cafe"/>, and the same methods as plain minimal APIs below <c>/plain</c>.</summary>
public abstract class CafeTest : IAsyncDisposable
{
    private Site? _site;

    protected LogBook Log { get; } = new();

    protected Tab Tab { get; } = new();

    protected Site Site => _site!;

    protected Dispatcher<Cafe> Client => Site.Client.CreateDispatcher<Cafe>();

    protected string[] Errors =>
        [.. Log.Text.Split('\n').Where(line => line.StartsWith("Error", StringComparison.Ordinal))];

    public async ValueTask DisposeAsync()
    {
        await (_site?.DisposeAsync() ?? default);
        Log.Dispose();
        GC.SuppressFinalize(this);
    }

    protected async Task StartAsync(Action<IServiceCollection>? services = null, Action<WebApplication>? use = null) =>
        _site = await Site.StartAsync(
            all =>
            {
                AddServices(all);
                services?.Invoke(all);
            },
            app =>
            {
                use?.Invoke(app);
                app.UseRequestTimeouts().UseRateLimiter();
                app.MapSchema<Cafe>();
                app.MapJsonRpc<Cafe>("/rpc");
                app.MapWebhook<Cafe>("/hook", new() { Format = MessageFormat.Default, AllowUnsigned = true });
                app.MapWebhook<Cafe>("/signed", new() { Format = MessageFormat.Default, Secret = "secret" });
                MapPlain(app.MapGroup("/plain"));
            }
        );

    protected async Task<Answer> PostAsync(string path, string body = "", string accept = "*/*")
    {
        using var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        using var client = new HttpClient(handler) { BaseAddress = Site.Address, Timeout = Patience.Limit };
        client.DefaultRequestHeaders.Add("Accept", accept);
        using HttpResponseMessage response = await client.PostAsync(path, Site.Json(body));
        var headers = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key, header => header.Value.ToString());
        return new Answer((int)response.StatusCode, await response.Content.ReadAsStringAsync(), headers);
    }

    /// <summary>Asserts that the action and the minimal API give the same response, with this status.</summary>
    protected async Task AssertAsPlainAsync(int status, string path, string body = "")
    {
        Answer plain = await PostAsync($"/plain{path}?value={body}");
        Assert.Equal(status, plain.Status);
        Assert.Equal(plain.ToString(), (await PostAsync(path, body)).ToString());
    }

    private void AddServices(IServiceCollection services)
    {
        services.AddCafe();
        services.AddHttpContextAccessor().AddSingleton(Tab).AddSingleton<ILoggerProvider>(Log);
        services.AddRateLimiter(limits =>
            limits.AddFixedWindowLimiter("once", once => (once.PermitLimit, once.Window) = (1, TimeSpan.FromDays(1)))
        );
        var polite = new RequestTimeoutPolicy
        {
            Timeout = TimeSpan.FromMilliseconds(50),
            TimeoutStatusCode = StatusCodes.Status408RequestTimeout,
            WriteTimeoutResponse = context => context.Response.WriteAsync("Sorry."),
        };
        services.AddRequestTimeouts(timeouts => timeouts.AddPolicy("polite", polite));
    }

    private void MapPlain(RouteGroupBuilder plain)
    {
        var counter = new Counter(new HttpContextAccessor(), Tab);
        plain.MapPost("/find", (int value) => counter.Find(value));
        plain.MapPost("/either", (int value) => counter.Either(value));
        plain.MapPost("/mark", (int value) => counter.Mark(value));
        plain.MapPost("/markOnly", (int value) => counter.MarkOnly(value));
        plain.MapPost("/brew", counter.Brew);
        plain.MapPost("/leave", counter.Leave);
        plain.MapPost("/menu", counter.Menu);
        plain.MapPost("/redirect", counter.Redirect);
        plain.MapPost("/write", counter.Write);
        plain.MapPost("/crash", counter.Crash);
        plain.MapPost("/lose", counter.Lose);
        plain.MapPost("/steep", counter.Steep);
        plain.MapPost("/steepPolitely", counter.SteepPolitely);
    }
}
