using System.Net;
using System.Text.Json.Nodes;
using Keyway.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Keyway.Transport.Tests;

public sealed class ResponseHeaderTests : IAsyncLifetime
{
    private Site _site = null!;

    private Dispatcher<Shelf> Client => _site.Client.CreateDispatcher<Shelf>();

    private Dispatcher<Shelf> OtherServer => _site.NewClient("/other").CreateDispatcher<Shelf>();

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(
            services => services.AddShelf(),
            app =>
            {
                app.MapSchema<Shelf>();
                app.MapPost("/other/add", AnswerWithHeaders);
                app.MapPost("/other/touch", () => Results.Text("<h1>Grüße</h1>", "text/html", statusCode: 502));
            }
        );

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task A_marked_property_is_a_header_and_stays_in_the_body()
    {
        using StringContent place = Site.Json("\"/items/7\"");

        using HttpResponseMessage response = await _site.Client.PostAsync("/add", place);

        Assert.Equal("/items/7", response.Headers.Location!.ToString());
        Assert.Equal(["Sat, 03 Feb 2001 03:05:06 GMT"], response.Content.Headers.GetValues("Last-Modified"));
        Assert.Equal(["1,2"], response.Headers.GetValues("X-Sizes"));
        Assert.Equal(["a=1; Expires=Sat, 03 Feb 2001 04:05:06 GMT", "b=2"], response.Headers.GetValues("Set-Cookie"));
        Assert.False(response.Headers.Contains("X-Left"));
        Assert.Equal("/items/7", (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["location"]);
    }

    [Theory]
    [InlineData("/items/7", true)]
    [InlineData("/items/ü", false)]
    [InlineData("/\r\nX-Evil: 1", false)]
    public async Task A_value_arrives_exactly_even_if_no_header_can_hold_it(string place, bool isHeader)
    {
        HttpReply? reply = null;

        Added added = await Client.OnHttpReply(seen => reply = seen).SendAsync(Shelf.Add, place);

        Assert.Equal((place, ShelfActions.Instant), (added.Location, added.Changed));
        Assert.Equal((201, isHeader, ""), (reply!.Status, reply.Headers.ContainsKey("location"), reply.ErrorBody));
        Assert.DoesNotContain("X-Evil", reply.Headers.Keys);
    }

    [Fact]
    public async Task The_client_reads_the_headers_of_a_server_that_sends_them_only_there()
    {
        Added added = await OtherServer.SendAsync(Shelf.Add, "");

        Assert.Equal((5, "/there", 12), (added.Id, added.Location, added.Left));
        Assert.Equal(new DateTimeOffset(1994, 11, 6, 8, 49, 37, TimeSpan.Zero), added.Changed);
        Assert.Equal([1, 2, 3], added.Sizes);
        Assert.Equal(["a=1, 2", "b=3"], added.Cookies);
    }

    [Fact]
    public async Task A_result_may_consist_of_headers_or_have_a_body_beside_them()
    {
        using HttpResponseMessage response = await _site.Client.GetAsync("/page");

        Assert.Equal("[1,2]", await response.Content.ReadAsStringAsync());
        Assert.Equal(40, (await Client.SendAsync(Shelf.Page)).Total);
        Assert.Equal(new Touched("\"v2\""), await Client.SendAsync(Shelf.Touch, "\"v2\""));
    }

    [Fact]
    public async Task A_result_of_MVC_is_never_sent_as_a_success()
    {
        using HttpResponseMessage response = await _site.Client.PostAsync("/ofMvc", content: null);

        Assert.Equal(HttpStatusCode.InternalServerError, response.StatusCode);
    }

    [Fact]
    public async Task A_value_that_would_be_lost_is_the_handlers_mistake() =>
        await Assert.ThrowsAsync<RemoteException>(() => Client.SendAsync(Shelf.Touch, "ü").Soon());

    [Fact]
    public async Task The_caller_sees_the_reply_behind_a_failure_and_behind_an_error_that_was_not_declared()
    {
        List<int> observed = [];
        Dispatcher<Shelf> watched = OtherServer.OnHttpReply(reply => observed.Add(reply.Status));

        var failure = await Assert.ThrowsAsync<FailureException>(() => Client.SendAsync(Shelf.Fail).Soon());
        var page = await Assert.ThrowsAsync<TransportException>(() => watched.SendAsync(Shelf.Touch, "").Soon());

        Assert.Equal((int)HttpStatusCode.Conflict, HttpReply.Of(failure)!.Status);
        Assert.Equal("<h1>Grüße</h1>", HttpReply.Of(page)!.ErrorBody);
        Assert.Equal("text/html", HttpReply.Of(page)!.Headers["Content-Type"]);
        Assert.Equal([502], observed);
        Assert.Null(HttpReply.Of(new InvalidOperationException()));
    }

    [Fact]
    public async Task Calls_at_once_each_show_their_own_reply_and_later_calls_show_none()
    {
        List<string?>[] seen = [.. Enumerable.Range(0, 20).Select(_ => new List<string?>())];
        Dispatcher<Shelf> client = Client;

        await Task.WhenAll(
            seen.Select(
                (own, i) =>
                    client.OnHttpReply(reply => own.Add(reply.Headers["ETag"])).SendAsync(Shelf.Touch, $"t{i}").AsTask()
            )
        );
        await client.SendAsync(Shelf.Touch, "later");

        Assert.All(seen, (own, i) => Assert.Equal([$"t{i}"], own));
    }

    private static IResult AnswerWithHeaders(HttpResponse response)
    {
        response.Headers.LastModified = "Sun, 06 Nov 1994 08:49:37 GMT";
        response.Headers["X-Sizes"] = new(["1, 2", "3"]);
        response.Headers["X-Left"] = "12";
        response.Headers.SetCookie = new(["a=1, 2", "b=3"]);
        return Results.Created("/there", new { id = 5 });
    }
}

[Schema]
public sealed partial class Shelf;

[Path<Shelf>]
public static class ShelfActions
{
    public static readonly DateTimeOffset Instant = new(2001, 2, 3, 4, 5, 6, 789, TimeSpan.FromHours(1));

    [Http("POST", "/add", Status = 201)]
    public static Added Add(string place) =>
        new(7, place, Instant, [1, 2], ["a=1; Expires=Sat, 03 Feb 2001 04:05:06 GMT", "b=2"], Left: null);

    [Http("POST", "/touch", Status = 204)]
    public static Touched Touch(string tag) => new(tag);

    [Http("GET", "/page")]
    public static CountedPage Page() => new([1, 2], 40);

    public static Microsoft.AspNetCore.Mvc.IActionResult OfMvc() => new Microsoft.AspNetCore.Mvc.UnauthorizedResult();

    [Failure("taken", Status = 409)]
    public static void Fail() => throw new FailureException("taken", "It is taken.");
}

public sealed record Added(
    int Id,
    [InHeader("Location")] string Location,
    [InHeader("Last-Modified")] DateTimeOffset Changed,
    [InHeader("X-Sizes")] int[] Sizes,
    [InHeader("Set-Cookie")] string[] Cookies,
    [InHeader("X-Left")] int? Left
);

public sealed record Touched([InHeader("ETag")] string Tag);

public sealed record CountedPage([InResponse(200)] int[] Items, [InHeader("X-Total-Count")] int Total);
