using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Features;

namespace Keyway.Transport.Tests;

public sealed class RouteTests : IAsyncLifetime
{
    private Site _site = null!;
    private Dispatcher<Library> _library = null!;
    private string _last = "";

    public async ValueTask InitializeAsync()
    {
        _site = await Site.StartAsync(
            services => services.AddLibrary(),
            app =>
            {
                app.Use(
                    (context, next) =>
                    {
                        _last = $"{context.Request.Method} {context.Features.Get<IHttpRequestFeature>()!.RawTarget}";
                        return next(context);
                    }
                );
                app.MapSchema<Library>("/v1");
            }
        );
        _library = _site.NewClient("v1/").CreateDispatcher<Library>();
    }

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task The_client_spreads_a_content_and_the_server_puts_it_together()
    {
        await AssertSent(
            new LibraryMessage.Books.Find(
                new("a b", [1990, 2001], "x&y=1#", true, Binding.Cloth, DayOfWeek.Friday, new(2020, 1, 2), 5)
            ),
            "GET /v1/shelves/a%20b/books?years=1990&years=2001&text=x%26y%3D1%23&lent=true&binding=Cloth&day=5&since=2020-01-02&per-page=5"
        );
        await AssertSent(
            new LibraryMessage.Books.Find(new("7", [], "")),
            "GET /v1/shelves/7/books?text=&lent=false&per-page=10"
        );
        await AssertSent(new LibraryMessage.Books.List(new([])), "GET /v1/books?authors%5B%5D=&access=1");
        await AssertSent(new LibraryMessage.Books.List(new([""])), "GET /v1/books?authors=&access=1");
        await AssertSent(new LibraryMessage.Books.List(new()), "GET /v1/books?access=1");
        await AssertSent(new LibraryMessage.Books.Open(new(FileShare.Write)), "GET /v1/openings?share=Write&mode=3");
        await AssertSent(
            new LibraryMessage.Books.Change(new(long.MaxValue, "\"v1\"", "Title", true)),
            "PUT /v1/books/9223372036854775807?notify=true"
        );
        await AssertSent(
            new LibraryMessage.Books.Tag(new(Guid.Empty, ["a"], 2)),
            $"PATCH /v1/books/{Guid.Empty}/tags?weight=2"
        );
        await AssertSent(
            new LibraryMessage.Books.Compare(new("main", "team/topic")),
            "GET /v1/compare/main...team%2Ftopic"
        );
        await AssertSent(
            new LibraryMessage.Books.Compare(new("a%2Fb", "c/d%2fe//")),
            "GET /v1/compare/a%252Fb...c%2Fd%252fe%2F%2F"
        );
        await AssertSent(new LibraryMessage.Books.Lend(new Renewal(1, 14)), "PUT /v1/loans/1");
        await AssertSent(new LibraryMessage.Books.Translate(new("en", [], 5)), "POST /v1/books/translate?limit=5");
        Assert.Equal(
            (2, "DELETE /v1/books?ids=1&ids=2"),
            (await _library.SendAsync(Library.Books.Discard, [1, 2]), _last)
        );
        Assert.Equal((1, "POST /v1/books/%7Bodd%7D%20name"), (await _library.SendAsync(Library.Books.Odd), _last));
    }

    [Theory]
    [InlineData("a/b")]
    [InlineData("a%2Fb")]
    [InlineData("../../books/dust")]
    [InlineData("%2e%2e")]
    [InlineData("...")]
    [InlineData("a\\b?c#d;e+f 😀")]
    [InlineData("123")]
    [InlineData("null")]
    public async Task A_route_value_arrives_as_it_was_sent(string title) =>
        Assert.Equal(title, await _library.SendAsync(Library.Books.ByTitle, title));

    [Fact]
    public async Task An_error_in_a_content_that_is_one_value_says_where_the_value_stands()
    {
        using HttpResponseMessage response = await _site.Client.DeleteAsync(
            "v1/books?ids=x",
            TestContext.Current.CancellationToken
        );
        Assert.Contains(
            "That is ids in the query.",
            await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_query_may_name_the_member_of_an_enum_that_travels_as_numbers()
    {
        Assert.Equal(
            5,
            JsonElement
                .Parse(await _site.Client.GetStringAsync("v1/shelves/a/books?day=friday"))
                .GetProperty("day")
                .GetInt32()
        );
        Assert.Equal(
            """{"share":"Read","mode":2}""",
            await _site.Client.GetStringAsync("v1/openings?share=Read&mode=Create")
        );
    }

    [Fact]
    public async Task A_query_may_join_flags_with_commas_and_put_brackets_after_a_lists_name()
    {
        Assert.Equal(
            """{"authors":["a","b"],"access":3}""",
            await _site.Client.GetStringAsync("v1/books?access=Read,write&authors[]=a&authors[]=b")
        );
        Assert.Equal(
            """{"authors":["","b"],"access":3}""",
            await _site.Client.GetStringAsync("v1/books?access=Read,write&authors[]=&authors[]=b")
        );
    }

    [Fact]
    public async Task A_failure_of_HEAD_is_known_by_its_status() =>
        Assert.Equal(
            "not_found",
            (
                await Assert.ThrowsAsync<FailureException>(async () =>
                    await _library.SendAsync(Library.Books.Exists, "x")
                )
            ).Code
        );

    [Fact]
    public async Task A_value_that_would_change_the_route_or_a_header_is_never_sent()
    {
        Message<Library>[] messages =
        [
            .. ((string[])["..", ".", "", "NEWEST", "a.json"]).Select(title => new LibraryMessage.Books.ByTitle(title)),
            new LibraryMessage.Books.Compare(new("a", "b...c")),
            new LibraryMessage.Books.Translate(new("en", [], Limit: null)),
            new LibraryMessage.Books.Change(new(1, "v\r\nX-Role: admin", "")),
        ];
        foreach (Message<Library> message in messages)
        {
            await Assert.ThrowsAsync<InvalidContentException>(async () => await _library.SendAsync(message));
        }

        Assert.Equal("", _last);
    }

    [Fact]
    public async Task The_body_cannot_override_the_route()
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, "/v1/books/1")
        {
            Content = Site.Json("""{"title":"T","BOOKID":2,"bookId":3,"notify":true}"""),
        };
        request.Headers.TryAddWithoutValidation("If-Match", "v");
        using HttpResponseMessage response = await _site.Client.SendAsync(request);
        Assert.Equal(
            (HttpStatusCode.Accepted, """{"bookId":1,"version":"v","title":"T","notify":false}"""),
            (response.StatusCode, await response.Content.ReadAsStringAsync())
        );
    }

    [Theory]
    [InlineData(
        "GET",
        "/v1/shelves/a/books?years=soon",
        null,
        "$.years[0] does not spell a value of its type (expected int). That is years in the query."
    )]
    [InlineData("GET", "/v1/shelves/a/books?day=7", null, "$.day is not one of 0 for Sunday, 1 for Monday")]
    [InlineData("GET", "/v1/shelves/a/books?text=a&text=b", null, "$.text is an array")]
    [InlineData("PUT", "/v1/books/1", """{"title":"T"}""", "$.version is missing")]
    [InlineData("PUT", "/v1/books/x", "{}", "(expected long). That is book_id in the route.")]
    [InlineData("PUT", "/v1/books/1", "[]", "must be an object")]
    [InlineData("PUT", "/v1/books/1", "{", "cannot be read as JSON at byte 2 of line 1.")]
    [InlineData("POST", "/v1/books/dust", "{\n\"a\":1,}", "cannot be read as JSON at byte 7 of line 2.")]
    public async Task A_request_that_does_not_fit_is_a_problem_that_says_why(
        string verb,
        string path,
        string? body,
        string cause
    )
    {
        using HttpResponseMessage response = await _site.Client.SendAsync(
            new(new(verb), path) { Content = body is null ? null : Site.Json(body) }
        );
        Assert.Equal(
            (HttpStatusCode.BadRequest, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType?.MediaType)
        );
        Assert.Contains(
            cause,
            JsonElement.Parse(await response.Content.ReadAsStringAsync()).GetProperty("detail").GetString(),
            StringComparison.Ordinal
        );
    }

    private async Task AssertSent<T>(Message<Library, T, T> message, string request)
    {
        Assert.Equal(
            JsonSerializer.Serialize(message.Content),
            JsonSerializer.Serialize(await _library.SendAsync(message))
        );
        Assert.Equal(request, _last);
    }
}
