namespace Keyway.Transport.Tests.Guards;

/// <summary>No suggestion and no error tells a caller of an action that this caller may not call.</summary>
public sealed class HiddenNameTests
{
    public static TheoryData<string> WaysThatSuggest => ["JSON-RPC POST", "WebSocket", "JSON-RPC stream", "gate"];

    [Theory]
    [MemberData(nameof(Entrances.All), MemberType = typeof(Entrances))]
    public async Task A_misspelt_name_reveals_no_action_that_the_caller_may_not_call(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);

        await AssertHiddenAsync(entrance, "desk.decide", misspelt: "desk.decode", Visitor.Anonymous);
        await AssertHiddenAsync(entrance, "desk.decide", misspelt: "desk.decode", Visitor.Clerk);
        await AssertHiddenAsync(entrance, "desk.decideByBadge", misspelt: "desk.decodeByBadge", Visitor.Admin);
        await AssertHiddenAsync(entrance, "desk.shred", misspelt: "desk.shed", Visitor.Admin);
    }

    [Theory]
    [MemberData(nameof(WaysThatSuggest))]
    public async Task A_caller_who_may_call_an_action_gets_it_suggested(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);

        Attempt ofAdmin = await entrance.TryAsync(new RawCall("desk.decode"), Visitor.Admin);
        Attempt ofAnonymous = await entrance.TryAsync(new RawCall("desk.asc"), Visitor.Anonymous);

        Assert.Contains("desk.decide", ofAdmin.Reply, StringComparison.Ordinal);
        Assert.Contains("desk.ask", ofAnonymous.Reply, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(WaysThatSuggest))]
    public async Task An_action_under_the_fallback_policy_is_suggested_only_to_a_user(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.WithFallbackPolicy);

        Attempt ofAnonymous = await entrance.TryAsync(new RawCall("desk.asc"), Visitor.Anonymous);
        Attempt ofClerk = await entrance.TryAsync(new RawCall("desk.asc"), Visitor.Clerk);

        Assert.DoesNotContain("desk.ask", ofAnonymous.Reply, StringComparison.Ordinal);
        Assert.Contains("desk.ask", ofClerk.Reply, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Entrances.WithPolicies), MemberType = typeof(Entrances))]
    public async Task An_ill_typed_content_is_explained_only_to_a_caller_who_may_call_its_action(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        var lacksDossierNumber = new RawCall("desk.expel", "{}");

        foreach (RawCall call in new[] { lacksDossierNumber, RawCall.Carrying("desk.refer", lacksDossierNumber) })
        {
            Attempt ofClerk = await entrance.TryAsync(call, Visitor.Clerk);
            Attempt ofAdmin = await entrance.TryAsync(call, Visitor.Admin);

            Assert.DoesNotContain("dossierNumber", ofClerk.Reply, StringComparison.OrdinalIgnoreCase);
            Assert.DoesNotContain(nameof(Expulsion), ofClerk.Reply, StringComparison.Ordinal);
            Assert.Contains("dossierNumber", ofAdmin.Reply, StringComparison.OrdinalIgnoreCase);
        }
    }

    [Theory]
    [MemberData(nameof(Entrances.All), MemberType = typeof(Entrances))]
    public async Task An_in_process_action_gets_the_same_reply_as_a_name_that_does_not_exist(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        var inProcess = new RawCall("desk.shred");
        var missing = new RawCall("desk.shrub");

        Assert.Equal(await ReplyToAsync(missing), await ReplyToAsync(inProcess));
        Assert.Equal(
            await ReplyToAsync(RawCall.Carrying("desk.refer", missing)),
            await ReplyToAsync(RawCall.Carrying("desk.refer", inProcess))
        );

        // A reply may repeat the name that was sent.
        async Task<string> ReplyToAsync(RawCall call)
        {
            Attempt attempt = await entrance.TryAsync(call, Visitor.Admin);
            return attempt.Reply.Replace(inProcess.Name, missing.Name, StringComparison.Ordinal);
        }
    }

    /// <summary>
    /// Sends a misspelt name directly and inside a content, and finds the real name in neither reply.
    /// </summary>
    private static async Task AssertHiddenAsync(Entrance entrance, string name, string misspelt, Visitor visitor)
    {
        Attempt direct = await entrance.TryAsync(new RawCall(misspelt), visitor);
        Attempt carried = await entrance.TryAsync(RawCall.Carrying("desk.refer", new RawCall(misspelt)), visitor);

        Assert.DoesNotContain(name, direct.Reply, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain(name, carried.Reply, StringComparison.OrdinalIgnoreCase);
        Assert.False(carried.HandlerRan);
    }
}
