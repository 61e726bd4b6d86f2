using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A message inside a content meets every rule that a direct call would meet, and no other.</summary>
public sealed class CarriedMessageTests
{
    private static readonly AuthorizeAttribute AdminsOnly = new() { Roles = "admin" };

    [Theory]
    [MemberData(nameof(Entrances.WithPolicies), MemberType = typeof(Entrances))]
    public async Task A_handler_that_forwards_a_message_runs_it_only_for_those_who_could_call_it(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);

        await entrance.AssertAudienceAsync(Carrying("courier.forward", "desk.ask"), Audience.Everybody);
        await entrance.AssertAudienceAsync(Carrying("courier.forward", "desk.decide"), Audience.Admins);
        await entrance.AssertAudienceAsync(Carrying("courier.forward", "desk.shred"), Audience.Nobody);
    }

    [Theory]
    [MemberData(nameof(Entrances.All), MemberType = typeof(Entrances))]
    public async Task A_handlers_own_calls_stay_unchecked(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);

        await entrance.AssertAudienceAsync(new RawCall("courier.callGuarded"), Audience.Everybody);
        await entrance.AssertAudienceAsync(new RawCall("courier.callLocal"), Audience.Everybody);
        await entrance.AssertAudienceAsync(new RawCall("courier.readAndCall"), Audience.Everybody);
    }

    [Theory]
    [MemberData(nameof(Entrances.WithPolicies), MemberType = typeof(Entrances))]
    public async Task The_fallback_policy_holds_for_a_message_that_an_anonymous_action_carries(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.WithFallbackPolicy);

        await entrance.AssertAudienceAsync(Carrying("desk.referAnonymously", "desk.ask"), Audience.SignedIn);
        await entrance.AssertAudienceAsync(Carrying("desk.referAnonymously", "desk.greet"), Audience.Everybody);
        await entrance.AssertAudienceAsync(Carrying("desk.referToVillage", "square.open"), Audience.SignedIn);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task The_mappings_policy_holds_for_a_message_that_an_anonymous_action_carries(string way)
    {
        ServerSetUp setUp = EmbassySetUps.Plain with
        {
            AddConventions = mapping => mapping.RequireAuthorization(AdminsOnly),
        };
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, setUp);

        await entrance.AssertAudienceAsync(Carrying("desk.refer", "desk.ask"), Audience.Admins);
        await entrance.AssertAudienceAsync(Carrying("desk.referAnonymously", "desk.ask"), Audience.Admins);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task A_message_of_another_schema_meets_the_policy_of_that_schemas_routes(string way)
    {
        ServerSetUp setUp = EmbassySetUps.Plain with
        {
            MapOthers = app => app.MapSchema<Village>("/other").RequireAuthorization(AdminsOnly),
        };
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, setUp);

        await entrance.AssertAudienceAsync(Carrying("desk.referToVillage", "square.open"), Audience.Admins);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task A_message_of_another_schema_meets_the_policy_of_that_schemas_shared_endpoint(string way)
    {
        ServerSetUp setUp = EmbassySetUps.Plain with
        {
            MapOthers = app => app.MapJsonRpc<Village>("/other").RequireAuthorization(AdminsOnly),
        };
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, setUp);

        await entrance.AssertAudienceAsync(Carrying("desk.referToVillage", "square.open"), Audience.Admins);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task A_message_of_a_schema_that_only_a_webhook_receives_cannot_skip_the_signature(string way)
    {
        ServerSetUp setUp = EmbassySetUps.Plain with
        {
            MapOthers = app =>
                app.MapWebhook<Village>("/other", new() { Format = MessageFormat.Default, Secret = "another secret" }),
        };
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, setUp);

        await entrance.AssertAudienceAsync(Carrying("desk.referToVillage", "square.open"), Audience.Nobody);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task The_user_of_the_carriers_own_scheme_does_not_pass_a_policy_of_the_default_scheme(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        RawCall call = Carrying("desk.referByBadge", "desk.decide");

        Attempt adminOnlyByBadge = await entrance.TryAsync(call, new Visitor(BadgeRole: "admin"));
        Attempt clerkByDefault = await entrance.TryAsync(call, new Visitor("clerk", BadgeRole: "admin"));

        Assert.False(adminOnlyByBadge.HandlerRan);
        Assert.False(clerkByDefault.HandlerRan);
    }

    [Theory]
    [MemberData(nameof(Entrances.WithPolicies), MemberType = typeof(Entrances))]
    public async Task A_carried_message_is_judged_by_its_own_scheme(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        RawCall call = Carrying("desk.referByBadge", "desk.decideByBadge");

        Attempt adminByDefault = await entrance.TryAsync(call, new Visitor("admin", BadgeRole: "porter"));
        Attempt adminByBadge = await entrance.TryAsync(call, new Visitor("clerk", BadgeRole: "admin"));

        Assert.False(adminByDefault.HandlerRan);
        Assert.True(adminByBadge.HandlerRan, adminByBadge.Reply);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task A_message_is_not_let_in_as_one_user_and_then_run_as_another(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        var clerkWithAdminBadge = new Visitor("clerk", BadgeRole: "admin");
        var adminWithPorterBadge = new Visitor("admin", BadgeRole: "porter");

        Attempt asClerk = await entrance.TryAsync(Carrying("desk.refer", "desk.decideByBadge"), clerkWithAdminBadge);
        Attempt asPorter = await entrance.TryAsync(Carrying("desk.referByBadge", "desk.decide"), adminWithPorterBadge);

        Assert.False(asClerk.HandlerRan);
        Assert.False(asPorter.HandlerRan);
        Assert.Contains("same authentication schemes", asClerk.Reply, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Entrances.OverHttp), MemberType = typeof(Entrances))]
    public async Task Judging_a_carried_message_does_not_change_the_handlers_user(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        var adminWithPorterBadge = new Visitor("admin", BadgeRole: "porter");

        Attempt attempt = await entrance.TryAsync(Carrying("desk.referByBadge", "desk.ask"), adminWithPorterBadge);

        Assert.Equal(["porter"], attempt.Notes);
    }

    private static RawCall Carrying(string carrier, string carried) => RawCall.Carrying(carrier, new RawCall(carried));
}
