using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CsCheck;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests;

/// <summary>A JSON body beside values from the route and the query.</summary>
public sealed class SplicedBodyTests : IAsyncLifetime
{
    private static readonly Gen<string> Blank = Gen.OneOf("", "", " ", "\r\n\t");

    // The first five name a value of the route or the query.
    private static readonly string[] Names = ["id", "ID", @"\u0069d", "mode", @"M\u006Fde", "idd", "i", "ü", ""];

    private static readonly Gen<string> Value = Gen.OneOf(
        "1",
        "-2.5e3",
        "null",
        "true",
        "\"a,\\\"}\"",
        "[1,{\"id\":2}]",
        "{\"id\":{}}"
    );

    private Site _site = null!;

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(services => services.AddSplice(), app => app.MapSchema<Splice>());

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task The_handler_gets_every_field_of_the_body_but_those_that_have_another_place()
    {
        var field = Gen.Select(Value, Blank, Blank, Blank);
        var bodies = Gen.Select(Gen.Shuffle(Names), field.Array[0, Names.Length], Gen.OneOf("", "\uFEFF"), Blank);

        await bodies.SampleAsync(
            async (names, fields, mark, blank) =>
            {
                var named = names.Zip(fields).ToArray();
                IEnumerable<string> sent = named.Select(pair =>
                    $"{pair.Second.Item2}\"{pair.First}\"{pair.Second.Item3}:{pair.Second.Item1}{pair.Second.Item4}"
                );
                IEnumerable<string> kept = named
                    .Where(pair => Array.IndexOf(Names, pair.First) >= 5)
                    .Select(pair => $",\"{pair.First}\":{pair.Second.Item1}");
                string body = $"{mark}{blank}{{{string.Join(',', sent)}}}{blank}";

                JsonNode? withRoute = JsonNode.Parse((await PutAsync("/open/7", body)).Body);
                JsonNode? withNothing = JsonNode.Parse((await PutAsync("/open", body)).Body);

                Assert.True(
                    JsonNode.DeepEquals(JsonNode.Parse($"{{\"id\":7,\"mode\":null{string.Concat(kept)}}}"), withRoute)
                );
                Assert.True(
                    JsonNode.DeepEquals(
                        JsonNode.Parse($"{{\"id\":null,\"mode\":null{string.Concat(kept)}}}"),
                        withNothing
                    )
                );
            },
            seed: "0000000000001",
            iter: 300,
            threads: 1
        );
    }

    [Theory]
    [InlineData("/whole/7", "1,\"id\":2", "cannot be read as JSON")]
    [InlineData("/whole/7", "1}", "cannot be read as JSON")]
    [InlineData("/open/7", "{} {}", "cannot be read as JSON")]
    [InlineData("/open/7", "{\"id\":1,}", "cannot be read as JSON")]
    [InlineData("/open/7", "{\"a\":", "cannot be read as JSON")]
    [InlineData("/open/7", "\uFEFF", "cannot be read as JSON")]
    [InlineData("/open/7", "[1]", "must be an object, but is an array")]
    [InlineData("/open/7", "null", "must be an object, but is null")]
    public async Task A_body_that_is_not_one_fitting_value_is_refused(string url, string body, string message)
    {
        var (status, problem) = await PutAsync(url, body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(message, problem, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_body_that_is_one_property_may_have_blanks_and_a_byte_order_mark() =>
        Assert.Equal((HttpStatusCode.OK, "10"), await PutAsync("/whole/7", "\uFEFF 3\n"));

    private async Task<(HttpStatusCode Status, string Body)> PutAsync(string url, string body)
    {
        using StringContent content = Site.Json(body);
        using HttpResponseMessage response = await _site.Client.PutAsync(url, content);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}

[Schema]
public sealed partial class Splice;

[Path<Splice>]
public static class SpliceActions
{
    [Http("PUT", "/open/{id}")]
    public static RoutedFields WithRoute(RoutedFields fields) => fields;

    [Http("PUT", "/open")]
    public static OpenFields WithQuery(OpenFields fields) => fields;

    [Http("PUT", "/whole/{id}")]
    public static int Whole(int id, [InBody] int more) => id + more;
}

public sealed record OpenFields([InQuery] int? Id, [InQuery] string? Mode)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Others { get; set; }
}

public sealed record RoutedFields(int Id, [InQuery] string? Mode)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Others { get; set; }
}
