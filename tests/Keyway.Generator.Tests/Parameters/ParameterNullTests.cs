namespace Keyway.Generator.Tests;

/// <summary>Null, <c>default</c> and absence mean for several parameters what they mean in the method.</summary>
public sealed class ParameterNullTests
{
    private const string Schema = "[Schema] public sealed partial class Shop;\n";

    private const string SetUp = """
        var shop = new ShopHandlers().ToDispatcher(shop => shop.UseValidation());
        var serializer = new MessageSerializer<Shop>();

        """;

    [Theory]
    [InlineData("#nullable disable", "null")]
    [InlineData("#nullable enable", "null!")]
    public async Task A_parameter_whose_default_is_null_takes_null(string context, string defaultValue)
    {
        string path = $$"""
            {{context}}
            [Path<Shop>] public static class P
            {
                public static bool One(string note = {{defaultValue}}) => note is null;
                public static bool Two(int id, string note = {{defaultValue}}) => note is null;
            }
            #nullable enable
            """;
        const string Statements = """
            string json = serializer.Write(new ShopMessage.Two(new(1)));
            return $"{await shop.SendJsonAsync(json)} {await shop.SendAsync(Shop.Two, new(1))} {await shop.SendAsync(Shop.One)}";
            """;

        Assert.Equal("True True True", await Build.Program(Schema + path, SetUp + Statements).RunAsync());
    }

    [Fact]
    public async Task Without_nullable_annotations_parameters_take_null_as_a_records_do()
    {
        const string Path = """
            #nullable disable
            [Path<Shop>] public static class P
            {
                public static bool Tag(int id, string note, List<string> tags) => note is null && tags[0] is null;
            }
            #nullable enable
            """;
        const string Statements =
            "return await shop.SendJsonAsync(serializer.Write(new ShopMessage.Tag(new(1, null, [null]))));";

        Assert.Equal(true, await Build.Program(Schema + Path, SetUp + Statements).RunAsync());
    }

    [Fact]
    public async Task An_absent_optional_is_left_out_and_stays_absent()
    {
        const string Path = """
            [Path<Shop>] public static class P
            {
                public static string Patch(int id, Optional<int?> age, Optional<string?> name = default) => $"{age} {name}";
            }
            """;
        const string Statements = """
            string absent = serializer.Write(new ShopMessage.Patch(new(1, default)));
            string cleared = serializer.Write(new ShopMessage.Patch(new(1, new(null), new(null))));
            return $"{await shop.SendJsonAsync(absent)}, {await shop.SendJsonAsync(cleared)}";
            """;

        Assert.Equal("absent absent, null null", await Build.Program(Schema + Path, SetUp + Statements).RunAsync());
    }

    [Fact]
    public async Task The_default_of_a_type_parameter_may_be_zero()
    {
        const string Path = """
            public abstract class Store<T>
            {
                public string One(T? start = default) => $"{start}";
                public string Two(int count, T? start = default) => $"{start}";
            }
            [Path<Shop>] public sealed class P : Store<int>;
            """;
        const string Statements = """
            var shop = new ShopHandlers { P = new() }.ToDispatcher();
            return await shop.SendAsync(Shop.One) + await shop.SendAsync(Shop.Two, new(1));
            """;

        Assert.Equal("00", await Build.Program(Schema + Path, Statements).RunAsync());
    }
}
