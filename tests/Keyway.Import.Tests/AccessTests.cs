using System.Collections.Concurrent;
using System.Net;
using CsCheck;
using GatehouseApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Import.Tests;

/// <summary>The address, the credentials and the pages of an imported API.</summary>
public sealed class AccessTests : IAsyncLifetime
{
    private const string WithKeys = "POST /either?key=q%26r auth= key=h cookie=visit=c";

    private readonly ConcurrentQueue<string> _seen = [];
    private readonly ConcurrentQueue<string> _seenElsewhere = [];
    private readonly GatehouseCredentials _credentials = new()
    {
        Token = "t",
        HeaderKey = "h",
        QueryKey = "q&r",
        CookieKey = "c",
        User = new NetworkCredential("ü", "p"),
    };

    private Site _site = null!;
    private Site _otherHost = null!;
    private HttpClient _http = null!;
    private Func<HttpContext, IResult> _answer = _ => Results.NoContent();

    private Dispatcher<Gatehouse> Client => _http.CreateDispatcher<Gatehouse>();

    public async ValueTask InitializeAsync()
    {
        _site = await StartAsync(_seen, context => _answer(context));
        _otherHost = await StartAsync(_seenElsewhere, _ => Results.NoContent());
        var handler = new HttpCredentialsHandler(_credentials)
        {
            InnerHandler = new SocketsHttpHandler { UseProxy = false },
        };
        _http = new HttpClient(handler) { BaseAddress = _site.Address };
    }

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await _site.DisposeAsync();
        await _otherHost.DisposeAsync();
    }

    [Fact]
    public async Task Each_operation_gets_the_first_complete_choice_that_it_names()
    {
        await Client.SendAsync(Gatehouse.Usual.UsualAction);
        await Client.SendAsync(Gatehouse.Open.OpenAction);
        await Client.SendAsync(Gatehouse.Either.EitherAction);
        _credentials.CookieKey = null;
        await Client.SendAsync(Gatehouse.Either.EitherAction);

        Assert.Equal(
            [
                "GET /usual auth=Bearer t key= cookie=",
                "GET /open auth= key= cookie=",
                WithKeys,
                "POST /either auth=Basic w7w6cA== key= cookie=",
            ],
            _seen
        );
    }

    [Theory]
    [InlineData(302, "GET")]
    [InlineData(303, "GET")]
    [InlineData(307, "POST")]
    public async Task A_redirect_to_another_host_is_followed_with_no_credentials(int status, string verb)
    {
        _answer = context => Redirect(context, status, $"{_otherHost.Address}moved");

        await Client.SendAsync(Gatehouse.Either.EitherAction);

        Assert.Equal([WithKeys], _seen);
        Assert.Equal([$"{verb} /moved auth= key= cookie="], _seenElsewhere);
    }

    [Fact]
    public async Task A_redirect_within_the_host_keeps_them_and_an_endless_one_ends()
    {
        _answer = context => Redirect(context, 308, "/again");

        var endless = await Assert.ThrowsAsync<TransportException>(() =>
            Client.SendAsync(Gatehouse.Usual.UsualAction).Soon()
        );

        Assert.Equal((308, 51), (endless.Status, _seen.Count));
        Assert.Equal("GET /again auth=Bearer t key= cookie=", _seen.Last());
    }

    [Fact]
    public async Task A_shared_handler_that_follows_redirects_is_refused()
    {
        var shared = new SocketsHttpHandler { UseProxy = false };
        using var earlier = new HttpClient(shared);
        (await earlier.GetAsync(_site.Address)).Dispose();
        using var http = new HttpClient(new HttpCredentialsHandler(_credentials) { InnerHandler = shared })
        {
            BaseAddress = _site.Address,
        };

        var refused = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            http.CreateDispatcher<Gatehouse>().SendAsync(Gatehouse.Usual.UsualAction).Soon()
        );

        Assert.Contains("AllowAutoRedirect", refused.Message, StringComparison.Ordinal);
        Assert.Single(_seen);
    }

    [Fact]
    public async Task A_secret_that_no_header_can_hold_is_neither_sent_nor_quoted()
    {
        _credentials.Token = "secret\r\nX-Key: 1";

        var refused = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            Client.SendAsync(Gatehouse.Usual.UsualAction).Soon()
        );

        Assert.DoesNotContain("secret", refused.Message, StringComparison.Ordinal);
        Assert.Empty(_seen);
    }

    [Fact]
    public async Task The_documents_server_is_the_default_address()
    {
        var recorder = new Recorder();
        var services = new ServiceCollection();
        services
            .AddHttpDispatcher<Gatehouse>()
            .ConfigurePrimaryHttpMessageHandler(() => recorder)
            .AddHttpMessageHandler(() => new HttpCredentialsHandler(_credentials));
        await using ServiceProvider provider = services.BuildServiceProvider();
        var client = provider.GetRequiredService<Dispatcher<Gatehouse>>();

        await client.SendAsync(Gatehouse.Usual.UsualAction);
        await client.SendAsync(Gatehouse.Elsewhere.ElsewhereAction);

        Assert.Equal(
            [
                "https://north.gatehouse.invalid/v1/usual Bearer t",
                "https://uploads.gatehouse.invalid/elsewhere Bearer t",
            ],
            recorder.Requests
        );
    }

    [Fact]
    public async Task Pages_are_followed_one_by_one_with_their_credentials()
    {
        _answer = context =>
            context.Request.Query["page"].ToString() switch
            {
                "1" => Page(context, "<?page=2>; rel=\"next\"", "a", "b"),
                "2" => Page(
                    context,
                    $"</visitors?page=1>; rel=prev, <{_site.Address}visitors?page=3&key=own>; rel=next",
                    "c"
                ),
                _ => Page(context, "</visitors?page=2>; rel=prev", "d"),
            };
        IAsyncEnumerable<string[]> pages = Client.SendPagedAsync(Gatehouse.Visitors.VisitorsAction, new() { Page = 1 });

        Assert.Equal(["a", "b", "c", "d"], await pages.SelectMany(page => page).ToArrayAsync());
        Assert.Equal(["a", "b"], await pages.FirstAsync());
        Assert.Equal(
            [
                "/visitors?page=1&key=q%26r",
                "/visitors?page=2&key=q%26r",
                "/visitors?page=3&key=own",
                "/visitors?page=1&key=q%26r",
            ],
            _seen.Select(request => request.Split(' ')[1])
        );
    }

    [Theory]
    [InlineData(true, "another host")]
    [InlineData(false, "in a circle")]
    public async Task A_link_that_must_not_be_followed_is_an_error(bool leavesHost, string message)
    {
        _answer = context => Page(context, $"<{(leavesHost ? _otherHost : _site).Address}visitors>; rel=next", "a");

        var error = await Assert.ThrowsAsync<TransportException>(() =>
            Client.SendPagedAsync(Gatehouse.Visitors.VisitorsAction, new()).CountAsync().Soon()
        );

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.Empty(_seenElsewhere);
    }

    [Fact]
    public async Task The_next_link_is_found_among_any_others()
    {
        Gen<string> other = Gen.OneOf(
            "</a,b;c>; rel=prev",
            "</x>; title=\"a, </y>; rel=next\"; rel=first",
            "</x>; title=\"\\\"; rel=next\"",
            "</x>; rel=next-archive",
            "</x>; anchor=\"#a\"; rel=next",
            "</x>; rel=last; rel=next",
            "</x>"
        );
        Gen<string> next = Gen.OneOf(";rel=next", " ; REL = \"Next\"", "; title=\"a;b,c\"; rel=\"last next\"; flag");

        await Gen.Select(other.Array[0, 3], next, other.Array[0, 3], Gen.OneOf(",", " , "))
            .SampleAsync(
                async (before, parameters, after, comma) =>
                {
                    string links = string.Join(comma, [.. before, $"</p,2;>{parameters}", .. after]);
                    _answer = context =>
                        Page(context, context.Request.Path == "/visitors" ? links : "", context.Request.Path.Value!);

                    string[] paths = await Client
                        .SendPagedAsync(Gatehouse.Visitors.VisitorsAction, new())
                        .SelectMany(page => page)
                        .ToArrayAsync();

                    Assert.Equal(["/visitors", "/p,2;"], paths);
                },
                seed: "0000000000001",
                iter: 200,
                threads: 1
            );
    }

    private static Task<Site> StartAsync(ConcurrentQueue<string> seen, Func<HttpContext, IResult> answer) =>
        Site.StartAsync(
            _ => { },
            app =>
                app.Run(context =>
                {
                    HttpRequest request = context.Request;
                    seen.Enqueue(
                        $"{request.Method} {request.Path}{request.QueryString} auth={request.Headers.Authorization} key={request.Headers["X-Key"]} cookie={request.Headers.Cookie}"
                    );
                    return answer(context).ExecuteAsync(context);
                })
        );

    private static IResult Redirect(HttpContext context, int status, string location)
    {
        context.Response.Headers.Location = location;
        return Results.StatusCode(status);
    }

    private static IResult Page(HttpContext context, string links, params string[] items)
    {
        context.Response.Headers.Link = links;
        return Results.Json(items);
    }

    /// <summary>Stands in for the network.</summary>
    private sealed class Recorder : HttpMessageHandler
    {
        public List<string> Requests { get; } = [];

        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            Requests.Add($"{request.RequestUri} {request.Headers.Authorization}");
            return Task.FromResult(new HttpResponseMessage(HttpStatusCode.NoContent));
        }
    }
}
