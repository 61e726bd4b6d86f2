using static Keyway.Transport.Tests.Guards.Audience;

namespace Keyway.Transport.Tests.Guards;

/// <summary>The callers from outside for whom a handler must run. It must run for no others.</summary>
internal enum Audience
{
    Everybody,
    SignedIn,
    Admins,
    Nobody,
}

/// <summary>A call, and who may make it.</summary>
internal sealed record GuardRow(RawCall Call, Audience Audience);

/// <summary>Says who gets in, for each place of a guard. An action's name tells where its guard stands.</summary>
internal static class GuardTable
{
    private const string AnObject = "{}";
    private const string AList = "[{},{}]";

    public static GuardRow[] OfCastle =>
        [
            .. AtEachPlace("admin", Admins),
            .. AtEachPlace("local", Nobody),
            Row("admin.onParameter", Admins, AnObject),
            Row("admin.byRequirement", Admins),
            Row("admin.onInterfaceMethodWithoutToken", Admins),
            Row("admin.onHiddenMethod", Admins),
            .. NearAllowAnonymous,
            .. Misplaced,
            .. Carried("admin", new RawCall("admin.onMethod"), Admins),
            .. Carried("local", new RawCall("local.onMethod"), Nobody),
            .. Carried("open", new RawCall("open.noGuard"), Everybody),
            .. CarriedWithGuardElsewhere,
        ];

    public static GuardRow[] OfAdminTower => [Row("admin.onSchema", Admins), Row("open.despiteSchema", Everybody)];

    public static GuardRow[] OfLocalTower => [Row("local.onSchema", Nobody)];

    private static GuardRow[] NearAllowAnonymous =>
        [
            Row("open.noGuard", Everybody),
            EventRow("open.event", Everybody),
            Row("open.despitePathClass", Everybody),
            Row("open.despiteMarkerInterface", Everybody),
            Row("open.despiteOverriddenMethod", Everybody),
            Row("open.despiteHandlersOtherPath", Everybody),
            Row("open.despiteContent", Everybody, AnObject),
            Row("open.despiteMember", Everybody, AnObject),
            Row("unopened.adminMethodInAnonymousClass", Admins),
            Row("unopened.memberMethodInAnonymousClass", SignedIn),
            Row("unopened.adminContentInAnonymousClass", Admins, AnObject),
            Row("unopened.anonymousContentInAdminClass", Admins, AnObject),
            Row("unopened.adminOverrideOfAnonymousMethod", Admins),
            Row("unopened.adminMarkerOnHeirOfAnonymousClass", Admins),
            Row("unopened.adminContractOnHeirOfAnonymousMethod", Admins),
            Row("unopened.anonymousMethodInLocalClass", Nobody),
        ];

    private static GuardRow[] Misplaced =>
        [
            Row("misplaced.adminOnMember", Nobody, AnObject),
            Row("misplaced.adminOnSetter", Nobody, AnObject),
            Row("misplaced.adminOnResultMember", Nobody),
            Row("misplaced.adminOnFailureDetails", Nobody),
            Row("misplaced.adminOnNestedType", Nobody, """{"parcels":[{}]}"""),
            Row("misplaced.localOnNestedType", Nobody, """{"parcels":[{}]}"""),
            Row("misplaced.adminOnDerivedType", Nobody, """{"$type":"admin"}"""),
            Row("misplaced.localOnDerivedType", Nobody, """{"$type":"local"}"""),
            Row("misplaced.adminOnImplementingClass", Nobody),
            Row("misplaced.localOnImplementingClass", Nobody),
            Row("misplaced.adminOnImplementingMethod", Nobody),
            Row("misplaced.localOnImplementingMethod", Nobody),
            Row("misplaced.adminOnExplicitImplementation", Nobody),
            Row("misplaced.adminOnOtherInterfacesMethod", Nobody),
            Row("misplaced.unguardedNeighbour", Everybody),
            Row("misplaced.adminOnImplementationsMarker", Nobody),
            Row("misplaced.adminAroundImplementation", Nobody),
            Row("misplaced.adminOnFactorysProduct", Nobody),
            Row("misplaced.localOnFactorysProduct", Nobody),
            Row("misplaced.adminOnSubclassMethod", Nobody),
            EventRow("misplaced.adminOnSubscriber", Nobody),
            EventRow("misplaced.localOnSubscriber", Nobody),
            Row("misplaced.adminOnLambda", Nobody),
            Row("misplaced.localOnLambda", Nobody),
        ];

    private static GuardRow[] CarriedWithGuardElsewhere =>
        [
            CarriedRow(new RawCall("admin.onContent", AnObject), Admins),
            CarriedRow(new RawCall("admin.onEmptyBaseInterface"), Admins),
            CarriedRow(new RawCall("admin.onEvent"), Admins),
            CarriedRow(new RawCall("local.onContent", AnObject), Nobody),
            CarriedRow(new RawCall("open.despitePathClass"), Everybody),
            CarriedRow(new RawCall("misplaced.adminOnMember", AnObject), Nobody),
        ];

    private static GuardRow[] AtEachPlace(string path, Audience audience) =>
        [
            Row($"{path}.onMethod", audience),
            Row($"{path}.onPathClass", audience),
            Row($"{path}.onPathInterface", audience),
            Row($"{path}.onBaseClass", audience),
            Row($"{path}.onBaseInterface", audience),
            Row($"{path}.onEmptyBaseInterface", audience),
            Row($"{path}.onMarkerInterface", audience),
            Row($"{path}.onInterfaceMethod", audience),
            Row($"{path}.onGenericInterfaceMethod", audience, AnObject),
            Row($"{path}.onOverriddenMethod", audience),
            Row($"{path}.onEnclosingClass", audience),
            Row($"{path}.onContent", audience, AnObject),
            Row($"{path}.onContentBase", audience, AnObject),
            Row($"{path}.onContentMarker", audience, AnObject),
            Row($"{path}.onListItem", audience, AList),
            Row($"{path}.onArrayItem", audience, AList),
            Row($"{path}.onResult", audience),
            EventRow($"{path}.onEvent", audience),
        ];

    /// <summary>Each way in which a content can carry a call's message.</summary>
    /// <param name="kind">Names a member of <see cref="TypedLater"/>, and an action of <see cref="Village"/>.</param>
    /// <param name="carried">The call that is carried.</param>
    /// <param name="audience">Who may make that call directly.</param>
    private static GuardRow[] Carried(string kind, RawCall carried, Audience audience)
    {
        string message = carried.ToMessage();
        string harmless = new RawCall("open.noGuard").ToMessage();
        return
        [
            Row("carry.asContent", audience, message),
            CarriedRow(carried, audience),
            CarriedRow(RawCall.Carrying("carry.asMember", carried), audience),
            Row("carry.inList", audience, $"[{harmless},{message},{harmless}]"),
            Row("carry.inDictionary", audience, $$$"""{"steps":{"first":[],"second":[{"then":{{{message}}}}]}}"""),
            Row("carry.inDerivedType", audience, $$"""{"$type":"message","then":{{message}}}"""),
            Row("carry.asItsOwnClass", audience, $$"""{"{{kind}}":{{message}}}"""),
            new GuardRow(RawCall.Carrying("carry.anonymously", carried), audience),
            new GuardRow(RawCall.Carrying("carry.ofOtherSchema", new RawCall($"square.{kind}")), audience),
        ];
    }

    private static GuardRow Row(string name, Audience audience, string? content = null) =>
        new(new RawCall(name, content), audience);

    private static GuardRow EventRow(string name, Audience audience) =>
        new(new RawCall(name) { IsEvent = true }, audience);

    private static GuardRow CarriedRow(RawCall carried, Audience audience) =>
        new(RawCall.Carrying("carry.asMember", carried), audience);
}
