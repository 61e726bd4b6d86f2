using System.Globalization;
using Keyway.CodeFixes;

namespace Keyway.Generator.Tests;

public sealed class JsonContextTests
{
    private const string Source = """
        using System.Text.Json.Serialization;
        [Schema(JsonContext = typeof(ShopJson))] public sealed partial class Shop;
        public sealed record Order(int Id, Line[] Lines);
        public sealed record Line(string Sku);
        public sealed record Refusal(string Why);
        [Path<Shop>]
        public interface IOrders
        {
            Task<Order?> Get(int id);
            void Add(Line line);
            MORE
        }

        [JsonSerializable(typeof(Order))]
        internal sealed partial class ShopJson : JsonSerializerContext;
        """;

    [Fact]
    public void Types_that_are_listed_or_part_of_a_listed_one_are_complete() => With("").AssertClean();

    [Theory]
    [InlineData("Microsoft.AspNetCore.Http.IResult M();")]
    [InlineData("Task<Microsoft.AspNetCore.Http.HttpResults.Ok<Order>> M();")]
    public void An_HTTP_result_needs_no_metadata(string method) => With(method).AssertClean();

    [Theory]
    [InlineData("void M(int? id);", "int?")]
    [InlineData("ValueTask<List<Order>> M();", "List<Order>")]
    [InlineData("IAsyncEnumerable<Guid> M();", "Guid")]
    [InlineData("[Failure<Refusal>(\"no\")] void M();", "Refusal")]
    public async Task A_missing_type_is_reported_and_the_fix_adds_it(string method, string type)
    {
        Assert.Equal(
            $"IOrders.M needs JSON metadata for {type}, which ShopJson does not list",
            Assert.Single(With(method).Diagnostics).GetMessage(CultureInfo.InvariantCulture)
        );

        string after = await Fix.ApplyAsync(new AddToJsonContextFix(), With(method));
        Assert.Contains(
            $"[JsonSerializable(typeof(Order))]\n[JsonSerializable(typeof({type}))]\ninternal sealed",
            after,
            StringComparison.Ordinal
        );
        Build.Of(Build.Input(after), Build.JsonGenerator).AssertClean();
    }

    private static Build With(string method) =>
        Build.Of(Build.Input(Source.Replace("MORE", method, StringComparison.Ordinal)), Build.JsonGenerator);
}
