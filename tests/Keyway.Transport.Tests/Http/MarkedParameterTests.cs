using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests;

/// <summary>An attribute such as [InHeader] on an action's only parameter.</summary>
public sealed class MarkedParameterTests : IAsyncLifetime
{
    private Site _site = null!;

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(services => services.AddMarked(), app => app.MapSchema<Marked>());

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task The_value_travels_where_the_attribute_says()
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/after?id=old")
        {
            Headers = { { "X-After", "7" } },
        };
        Dispatcher<Marked> client = _site.Client.CreateDispatcher<Marked>();

        using HttpResponseMessage fromHeader = await _site.Client.SendAsync(request);
        using HttpResponseMessage fromQuery = await _site.Client.PostAsync("/sum?n=1&n=2", content: null);

        Assert.Equal("\"7\"", await fromHeader.Content.ReadAsStringAsync());
        Assert.Equal("3", await fromQuery.Content.ReadAsStringAsync());
        Assert.Equal("8", await client.SendAsync(Marked.After, "8"));
        Assert.Equal("none", await client.SendAsync(Marked.After, null));
        Assert.Equal(5, await client.SendAsync(Marked.Sum, [2, 3]));
    }

    [Fact]
    public async Task The_place_where_an_old_client_puts_the_value_still_works()
    {
        using StringContent body = Site.Json("[4,5]");

        using HttpResponseMessage fromBody = await _site.Client.PostAsync("/sum", body);

        Assert.Equal("9", await fromBody.Content.ReadAsStringAsync());
        Assert.Equal("\"old\"", await _site.Client.GetStringAsync("/after?id=old"));
    }
}

[Schema]
public sealed partial class Marked;

[Path<Marked>]
public static class MarkedActions
{
    [Http("GET", "/after")]
    public static string After([InHeader("X-After")] string? id) => id ?? "none";

    public static int Sum([InQuery("n")] int[] numbers) => numbers.Sum();
}
