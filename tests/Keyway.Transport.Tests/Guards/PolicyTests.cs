using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Keyway.Transport.Tests.Guards;

/// <summary>Schemes, the fallback policy and expiry hold on every way in, and a guard reaches no other path.</summary>
public sealed class PolicyTests
{
    [Theory]
    [MemberData(nameof(Entrances.WithPolicies), MemberType = typeof(Entrances))]
    public async Task The_fallback_policy_holds_for_an_action_with_no_attribute(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.WithFallbackPolicy);

        await entrance.AssertAudienceAsync(new RawCall("desk.ask"), Audience.SignedIn);
        await entrance.AssertAudienceAsync(new RawCall("desk.greet"), Audience.Everybody);
        await entrance.AssertAudienceAsync(new RawCall("desk.decide"), Audience.Admins);
    }

    [Theory]
    [MemberData(nameof(Entrances.WithPolicies), MemberType = typeof(Entrances))]
    public async Task A_guard_that_names_a_scheme_counts_only_the_roles_of_that_scheme(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);
        var call = new RawCall("desk.decideByBadge");

        Attempt withNoBadge = await entrance.TryAsync(call, Visitor.Admin);
        Attempt withLesserBadge = await entrance.TryAsync(call, new Visitor("admin", BadgeRole: "porter"));
        Attempt withAdminBadge = await entrance.TryAsync(call, new Visitor(BadgeRole: "admin"));

        Assert.False(withNoBadge.HandlerRan);
        Assert.False(withLesserBadge.HandlerRan);
        Assert.Equal(["admin"], withAdminBadge.Notes);
    }

    [Theory]
    [MemberData(nameof(Entrances.WithPoliciesBeyondHttp), MemberType = typeof(Entrances))]
    public async Task A_user_whose_exp_claim_has_passed_can_call_only_open_actions(string way)
    {
        var clock = new FakeTimeProvider(DateTimeOffset.FromUnixTimeSeconds(2_000_000_000));
        var setUp = new ServerSetUp(services =>
            EmbassySetUps.Plain.AddServices(services.AddSingleton<TimeProvider>(clock))
        );
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, setUp);
        Visitor current = Visitor.Admin with { Expiry = "2000000001" };
        Visitor expired = Visitor.Admin with { Expiry = "1999999999" };
        var guarded = new RawCall("desk.decide");
        var carrier = RawCall.Carrying("desk.refer", guarded);

        Assert.True(await RunsAsync(guarded, current));
        Assert.True(await RunsAsync(carrier, current));
        Assert.False(await RunsAsync(guarded, expired));
        Assert.False(await RunsAsync(carrier, expired));
        Assert.True(await RunsAsync(new RawCall("desk.ask"), expired));

        async Task<bool> RunsAsync(RawCall call, Visitor visitor)
        {
            Attempt attempt = await entrance.TryAsync(call, visitor);
            return attempt.HandlerRan;
        }
    }

    [Theory]
    [MemberData(nameof(Entrances.All), MemberType = typeof(Entrances))]
    public async Task A_path_class_that_subscribes_to_in_process_events_keeps_its_own_actions(string way)
    {
        await using Entrance entrance = await Entrances.OpenAsync<Embassy>(way, EmbassySetUps.Plain);

        await entrance.AssertAudienceAsync(new RawCall("desk.ask"), Audience.Everybody);
        await entrance.AssertAudienceAsync(new RawCall("alarms.ring") { IsEvent = true }, Audience.Nobody);
    }
}
