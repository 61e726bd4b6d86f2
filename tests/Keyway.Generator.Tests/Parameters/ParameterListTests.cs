using System.Globalization;

namespace Keyway.Generator.Tests;

/// <summary>An action with several parameters gets a generated type as its content.</summary>
public sealed class ParameterListTests
{
    private const string Schema = "[Schema] public sealed partial class Shop;\n";

    private const string Move =
        Schema
        + """
            [Path<Shop>("stock")]
            public static class Stock
            {
                public static string Move(int from, CancellationToken token, int to, string? note = "none") =>
                    $"{from}>{to} {note}";
            }
            """;

    private const string Dispatcher = "var shop = new ShopHandlers().ToDispatcher();\n";

    [Theory]
    [InlineData("new(from: 1, to: 2)", "1>2 none")]
    [InlineData("new(to: 1, from: 2, note: null)", "2>1 ")]
    [InlineData("new ShopContent.Stock.Move(1, 2) with { Note = \"late\" }", "1>2 late")]
    public async Task Each_argument_reaches_its_parameter(string content, string expected)
    {
        Build build = Build.Program(Move, Dispatcher + $"return await shop.SendAsync(Shop.Stock.Move, {content});");

        Assert.Equal(expected, await build.RunAsync());
    }

    [Theory]
    [InlineData("new(from: 1)", "CS7036", "'to'")]
    [InlineData("new(1, \"two\")", "CS1503", "string")]
    [InlineData("new()", "CS0619", "stock.move needs from and to")]
    [InlineData("1, 2", "KW0103", "takes new(int from, int to, string? note = \"none\"), but the call passes int and")]
    [InlineData("CancellationToken.None", "KW0101", "takes new(int from, int to,")]
    public void Wrong_arguments_fail_the_build(string content, string id, string message)
    {
        string call = $"return await shop.SendAsync(Shop.Stock.Move, {content}); // here";

        Build.Program(Move, Dispatcher + call).AssertFailsHere(id, message);
    }

    [Fact]
    public async Task Messages_compare_by_their_arguments_and_match_patterns()
    {
        const string Statements = """
            Message<Shop> message = new ShopMessage.Stock.Move(new(1, 2));
            bool isEqual = message == new ShopMessage.Stock.Move(new(1, 2));
            bool isOther = message != new ShopMessage.Stock.Move(new(1, 3));
            return message switch { ShopMessage.Stock.Move(var (from, to, note)) => $"{from} {to} {note} {isEqual} {isOther}" };
            """;

        Assert.Equal("1 2 none True True", await Build.Program(Move, Statements).RunAsync());
    }

    [Theory]
    [InlineData("Search(string search, int page)", """{"search":"a","page":2}""", "search, page", "a2")]
    [InlineData("Search(string Search, int Equals)", """{"search":"a","equals":2}""", "Search, Equals", "a2")]
    [InlineData("Search(string @class, int toString)", """{"class":"a","toString":2}""", "@class, toString", "a2")]
    [InlineData("Search(string clone, int user_id)", """{"clone":"a","user_id":2}""", "clone, user_id", "a2")]
    [InlineData("Search(string content, int values)", """{"content":"a","values":2}""", "content, values", "a2")]
    [InlineData("Search(string _, int _1)", """{"_":"a","_1":2}""", "_, _1", "a2")]
    [InlineData("Search(string a, params int[] b)", """{"a":"a","b":[2,3]}""", "a, b[1]", "a3")]
    [InlineData("Search((int X, int Y) a, int? b)", """{"a":{"item1":1,"item2":2}}""", "a.Y, b", "2")]
    public async Task Any_parameter_name_is_the_name_in_JSON(string header, string json, string uses, string expected)
    {
        string path =
            $"[Path<Shop>] public static class P {{ public static string {header} => string.Concat({uses}); }}";
        string call = $$""""return await shop.SendJsonAsync("""{"name":"search","content":{{json}} }""");"""";

        Assert.Equal(expected, await Build.Program(Schema + path, Dispatcher + call).RunAsync());
    }

    [Theory]
    [InlineData("decimal value = 1.50m", "1.50")]
    [InlineData("double value = double.NaN", "NaN")]
    [InlineData("float value = -0.1f", "-0.1")]
    [InlineData("ulong value = ulong.MaxValue", "18446744073709551615")]
    [InlineData("long value = long.MinValue", "-9223372036854775808")]
    [InlineData("sbyte value = -3", "-3")]
    [InlineData("char value = '\\''", "'")]
    [InlineData("string value = \"a\\n\\\"b\"", "a\n\"b")]
    [InlineData("DayOfWeek value = DayOfWeek.Friday", "Friday")]
    [InlineData("DayOfWeek? value = (DayOfWeek)(-1)", "-1")]
    [InlineData("long? value = 5", "5")]
    [InlineData("bool? value = null", "")]
    [InlineData("TimeSpan value = default", "00:00:00")]
    public async Task A_default_holds_in_code_and_in_JSON(string parameter, string expected)
    {
        string path = $$"""
            [Path<Shop>] public static class P
            {
                public static string Two(int other, {{parameter}}) => FormattableString.Invariant($"{value}");
                public static string One({{parameter}}) => Two(0, value);
            }
            """;
        const string Calls = """"
            return new object?[]
            {
                await shop.SendAsync(Shop.Two, new(0)),
                await shop.SendJsonAsync("""{"name":"two","content":{"other":0}}"""),
                await shop.SendAsync(Shop.One),
                await shop.SendJsonAsync("""{"name":"one"}"""),
            };
            """";

        object? results = await Build.Program(Schema + path, Dispatcher + Calls).RunAsync();

        Assert.Equal([expected, expected, expected, expected], (object?[])results!);
    }

    [Theory]
    [InlineData("""{"to":2}""", "from")]
    [InlineData("""{"from":"one","to":2,"tags":[]}""", "from")]
    [InlineData("""{"from":1,"to":2,"tags":null}""", "tags")]
    [InlineData("""{"from":1,"to":2,"tags":[null]}""", "tags")]
    [InlineData("""{"from":1,"to":2,"tags":[],"day":9}""", "day")]
    [InlineData("""{"from":1,"to":10,"tags":[]}""", "to")]
    [InlineData("""{"from":1,"to":2,"tags":[],"size":"huge"}""", "size")]
    public async Task Bad_content_is_refused_by_the_parameters_name(string json, string field)
    {
        const string Path = """
            public abstract class Base
            {
                public abstract void Move(int from, [Range(1, 9)] int to, string[] tags, DayOfWeek day, string size);
            }
            [Path<Shop>] public sealed class P : Base
            {
                public override void Move(
                    int from, int to, string[] tags, DayOfWeek day = 0,
                    [AllowedValues("small", null, ErrorMessage = "No \"such\" size.")] string size = "small") { }
            }
            """;
        string statements = $$""""
            var shop = new ShopHandlers { P = new() }.ToDispatcher(shop => shop.UseValidation());
            try { return await shop.SendJsonAsync("""{"name":"move","content":{{json}} }"""); }
            catch (InvalidContentException invalid) { return invalid.Errors.Keys.First(); }
            """";

        Build build = Build.Program("using System.ComponentModel.DataAnnotations;\n" + Schema + Path, statements);

        Assert.StartsWith(field, (string)(await build.RunAsync())!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_null_argument_is_written_even_if_the_options_omit_nulls()
    {
        const string Statements = """
            var options = new System.Text.Json.JsonSerializerOptions
            {
                DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull,
            };
            var serializer = new MessageSerializer<Shop>(settings: new() { SerializerOptions = options });
            return serializer.Write(new ShopMessage.Stock.Move(new(1, 2, note: null)));
            """;

        Assert.Equal(
            """{"name":"stock.move","content":{"from":1,"to":2,"note":null}}""",
            await Build.Program(Move, Statements).RunAsync()
        );
    }

    [Fact]
    public async Task Events_and_streams_take_several_parameters()
    {
        const string Paths = """
            [Path<Shop>, Events] public interface IEvents { void Moved(int from, int to); }
            public sealed class Log : IEvents { public int Sum; public void Moved(int from, int to) => Sum += from * to; }
            [Path<Shop>] public static class P
            {
                public static IAsyncEnumerable<int> Count(int start, int count) => AsyncEnumerable.Range(start, count);
            }
            """;
        const string Statements = """
            var log = new Log();
            var shop = new ShopHandlers { Events = [log, log] }.ToDispatcher();
            await shop.SendAsync(Shop.Moved, new(2, 3));
            return $"{log.Sum} {await shop.SendAsync(Shop.Count, new(5, 2)).LastAsync()}";
            """;

        Assert.Equal("12 6", await Build.Program(Schema + Paths, Statements).RunAsync());
    }

    [Theory]
    [InlineData("public sealed class ShopContent;", "public")]
    [InlineData("", "internal")]
    public async Task A_taken_name_or_an_internal_type_is_no_obstacle(string other, string access)
    {
        string path = $$"""
            {{other}}
            {{access}} enum Size { Small, Large }
            [Path<Shop>] {{access}} static class P
            {
                [Obsolete("Gone.", error: true)] public static void Old(int a = 1, int b = 2) { }
                public static int Pick(Size size, int add) => (int)size + add;
            }
            """;
        const string Call = "return await shop.SendAsync(Shop.Pick, new(Size.Large, 2));";

        Assert.Equal(3, await Build.Program(Schema + path, Dispatcher + Call).RunAsync());
    }

    [Theory]
    [InlineData("int id, CallerInfo caller", "caller is a CallerInfo, which a caller could make up")]
    [InlineData("int id, System.Security.Claims.ClaimsPrincipal user", "user is a ClaimsPrincipal")]
    [InlineData("int id, IServiceProvider services", "Take it in the class's constructor")]
    [InlineData("int id, Microsoft.Extensions.Logging.ILogger<P> log", "Take it in the class's constructor")]
    [InlineData("int id, [Microsoft.AspNetCore.Mvc.FromServices] Uri store", "Take it in the class's constructor")]
    [InlineData("int id, int ID", "id and ID differ only in case")]
    [InlineData("int id, ReadOnlySpan<char> text", "ref struct")]
    [InlineData("int id, [Hidden] int other", "HiddenAttribute is not visible")]
    public void A_parameter_that_no_caller_can_send_is_an_error(string parameters, string message)
    {
        string path = $$"""
            [Path<Shop>] public sealed class P
            {
                private sealed class HiddenAttribute : Attribute;
                public void M({{parameters}}) { } // here
            }
            """;

        Build.Of(Schema + path).AssertOnly("KW0003", message);
    }

    [Theory]
    [InlineData("Deconstruct")]
    [InlineData("Equals")]
    [InlineData("GetHashCode")]
    [InlineData("PrintMembers")]
    [InlineData("ToString")]
    public void A_name_that_the_content_cannot_have_is_an_error(string name)
    {
        string path = $"[Path<Shop>] public interface IMaths {{ int {name}(int a, int b); }} // here";

        Build.Of(Schema + path).AssertOnly("KW0003", $"a struct named {name}");
    }

    [Theory]
    [InlineData("GET", "/stock/{place}", "int from, int to", "has no parameter for {place}")]
    [InlineData("GET", "/stock/{from}", "int? from, int to", "from is int?")]
    [InlineData("GET", "/stock", "int from, [InBody] string note", "GET has no body")]
    [InlineData("POST", "/stock", "int from, [InHeader(\"Tags\")] string[] tags", "does not fit in a header")]
    public void A_route_is_checked_against_the_parameters(string verb, string route, string parameters, string message)
    {
        string path = $$"""
            [Path<Shop>] public interface IStock
            {
                [Http("{{verb}}", "{{route}}")] // here
                void Move({{parameters}});
            }
            """;

        Build.Of(Schema + path).AssertOnly("KW0401", message);
    }

    [Fact]
    public void A_serializer_context_must_list_the_parameters_types()
    {
        const string Source = """
            [Schema(JsonContext = typeof(Json))] public sealed partial class Shop;
            [Path<Shop>] public interface IStock { void Move(int from, Guid to); }
            [System.Text.Json.Serialization.JsonSerializable(typeof(int))]
            internal sealed partial class Json : System.Text.Json.Serialization.JsonSerializerContext;
            """;

        var warning = Assert.Single(Build.Of(Build.Input(Source), Build.JsonGenerator).Diagnostics);

        Assert.Contains(
            "JSON metadata for Guid",
            warning.GetMessage(CultureInfo.InvariantCulture),
            StringComparison.Ordinal
        );
    }
}
