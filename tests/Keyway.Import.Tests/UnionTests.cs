using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChoicesApi;

namespace Keyway.Import.Tests;

/// <summary>The unions of Documents/Choices.yaml.</summary>
public sealed class UnionTests
{
    [Theory]
    [InlineData("""{"door":{"locked":true,"by":"me"}}""", typeof(Shut))]
    [InlineData("""{"floor":{"level":3}}""", typeof(Attic))]
    [InlineData("""{"floor":{"level":3.0}}""", typeof(Attic))]
    [InlineData("""{"lamp":{"watts":60}}""", typeof(Bright))]
    [InlineData("""{"drinks":[{"sort":"pear"}]}""", typeof(Juice))]
    [InlineData("""{"drinks":[{"sort":"pear","cup":"huge"}]}""", typeof(Juice))]
    [InlineData("""{"drinks":[{"sort":"latte"}]}""", typeof(Coffee))]
    [InlineData("""{"bound":{"side":"min","value":1}}""", typeof(PicksBoundLeast))]
    [InlineData("""{"bound":{"side":"max","value":1}}""", typeof(PicksBoundMost))]
    [InlineData("""{"edge":{"at":"top","width":1}}""", typeof(Top))]
    [InlineData("""{"edge":{"at":"base","width":1}}""", typeof(Bottom))]
    [InlineData("""{"tool":{"is":"axe","length":1}}""", typeof(Axe))]
    [InlineData("""{"size":{"radius":2.0}}""", typeof(Circle))]
    public async Task A_reply_is_read_as_the_case_that_its_tag_allows_and_is_written_back(string json, Type expected)
    {
        Picks read = await ReplyAsync(json);
        Assert.IsType(expected, InnermostCaseOf(read));
        AssertJson(json, read);
    }

    [Fact]
    public async Task A_nested_union_holds_its_own_case()
    {
        Drink drink = (await ReplyAsync("""{"drinks":[{"sort":"tea"}]}""")).Drinks![0];
        Assert.Equal("tea", drink.Match(juice => "juice", hot => hot.Match(tea => "tea", coffee => "coffee")));
        Assert.Equal(new Drink(new Hot(new Tea())), drink with { });
    }

    [Fact]
    public async Task Cases_that_look_alike_at_first_are_told_apart_further_in() =>
        Assert.IsNotType<long[]>((await ReplyAsync("""{"row":[1,2,3,4,5,6,7,8,9,true]}""")).Row!.Value);

    [Fact]
    public void Tags_are_preset_for_sending() =>
        AssertJson(
            """{"door":{"locked":true},"floor":{"level":-1},"lamp":{"watts":60},"bound":{"side":"max","value":1}}""",
            new Picks
            {
                Door = new Shut(),
                Floor = new Cellar(),
                Lamp = new Bright(),
                Bound = new PicksBoundMost { Value = 1 },
            }
        );

    [Theory]
    [InlineData("""{"door":{"locked":"half"}}""")]
    [InlineData("""{"floor":{"level":2}}""")]
    [InlineData("""{"lamp":{"watts":40,"room":"hall"}}""")]
    [InlineData("""{"drinks":[{"sort":"cocoa","ml":1.50}]}""")]
    [InlineData("""{"bound":{"side":"mean","value":1}}""")]
    [InlineData("""{"size":{"corners":3}}""")]
    [InlineData("""{"size":7}""")]
    public async Task A_value_that_is_no_case_is_kept_in_a_reply_and_refused_by_a_server(string json)
    {
        Picks read = await ReplyAsync(json);
        Assert.IsType<UnknownCase>(InnermostCaseOf(read));
        Assert.Equal(json, JsonSerializer.Serialize(read));

        await using Mirror<Choices> server = await new Mirror<Choices> { Answer = () => new Picks() }.StartAsync();
        await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await server.Client.SendAsync(Choices.Picks.Echo, read)
        );
        Assert.Equal((json, null), (server.Body, server.Received));
    }

    [Fact]
    public async Task An_unknown_case_leaves_the_rest_of_the_reply_readable_and_has_its_own_arm_of_Match()
    {
        Picks read = await ReplyAsync("""{"drinks":[{"sort":"cocoa"},{"sort":"apple","ml":2.0}]}""");
        Assert.Equal(
            ["""{"sort":"cocoa"}""", "2"],
            read.Drinks!.Select(drink => drink.Match(juice => $"{juice.Ml}", hot => "", unknown => $"{unknown.Json}"))
        );
        Assert.Throws<InvalidOperationException>(() => read.Drinks![0].Match(juice => 1, hot => 2));
    }

    [Fact]
    public async Task The_details_of_a_failure_keep_an_unknown_case_too()
    {
        var failure = await Assert.ThrowsAsync<FailureException<Picks>>(() =>
            ReplyAsync("""{"floor":{"level":2}}""", HttpStatusCode.Conflict)
        );
        Assert.Equal(new UnknownCase(JsonElement.Parse("""{ "level": 2 }""")), failure.Details.Floor!.Value);
    }

    [Fact]
    public async Task A_case_that_its_tag_names_but_that_is_malformed_is_still_a_bad_reply()
    {
        var error = await Assert.ThrowsAsync<TransportException>(() =>
            ReplyAsync("""{"drinks":[{"sort":"pear","ml":"much"}]}""")
        );
        Assert.Contains("It is no Juice at .ml", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_anyOf_holds_each_case_that_has_members_of_the_value()
    {
        const string Json = """{"reach":{"mail":"a@b","phone":5,"hours":{"from":9,"to":17}}}""";
        Picks read = await ReplyAsync(Json.Replace(":5", ":5.0", StringComparison.Ordinal));
        Assert.Equal(("a@b", 5L), (read.Reach!.AsByMail!.Mail, read.Reach.AsByPhone!.Phone));
        Assert.Equal((9L, 17L), (read.Reach.AsByMail.Hours!.From, read.Reach.AsByPhone.Hours!.To));
        AssertJson(Json, read);
        Assert.Null((await ReplyAsync("""{"reach":{"phone":5}}""")).Reach!.AsByMail);
    }

    [Fact]
    public async Task Several_cases_of_an_anyOf_are_sent_as_one_object()
    {
        Reach both = new Reach(new ByMail { Mail = "a@b" }).AndCase(new Reach(new ByPhone { Phone = 5 }));
        await using Mirror<Choices> server = await new Mirror<Choices> { Answer = () => new Picks() }.StartAsync();
        await server.Client.SendAsync(Choices.Picks.Echo, new Picks { Reach = both });
        Assert.Equal("""{"reach":{"mail":"a@b","phone":5}}""", server.Body);
        Reach received = ((ChoicesMessage.Picks.Echo)server.Received!).Content.Reach!;
        Assert.Equal((both.AsByMail, both.AsByPhone), (received.AsByMail, received.AsByPhone));
        Assert.Throws<InvalidOperationException>(() => new Hot(new Tea()).AndCase(new Hot(new Tea())));
    }

    [Fact]
    public async Task Overlapping_cases_that_nest_past_the_limit_are_refused_and_never_cut_short()
    {
        AssertJson(Chain(8), await ReplyAsync(Chain(8)));
        var error = await Assert.ThrowsAsync<TransportException>(() => ReplyAsync(Chain(50)));
        Assert.Contains("256 times", error.GetBaseException().Message, StringComparison.Ordinal);

        static string Chain(int links) =>
            """{"reach":"""
            + string.Concat(Enumerable.Repeat("""{"mail":"a","phone":1,"next":""", links))
            + "{}"
            + new string('}', links + 1);
    }

    private static async Task<Picks> ReplyAsync(string json, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var http = new HttpClient(new FixedReply(json, status)) { BaseAddress = new Uri("http://127.0.0.1") };
        return await http.CreateDispatcher<Choices>().SendAsync(Choices.Picks.Echo, new Picks());
    }

    private static object InnermostCaseOf(Picks picks)
    {
        object value = picks.Drinks?[0]
            ?? typeof(Picks).GetProperties().Select(each => each.GetValue(picks)).OfType<Union>().Single();
        while (value is Union union)
        {
            value = union.Value;
        }

        return value;
    }

    private static void AssertJson(string expected, Picks picks)
    {
        JsonNode? written = JsonSerializer.SerializeToNode(picks);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), written), written!.ToJsonString());
    }

    private sealed class FixedReply(string json, HttpStatusCode status) : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        ) => Task.FromResult(new HttpResponseMessage(status) { Content = Site.Json(json) });
    }
}
