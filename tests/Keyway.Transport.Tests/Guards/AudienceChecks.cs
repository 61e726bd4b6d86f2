namespace Keyway.Transport.Tests.Guards;

/// <summary>Tries calls as each kind of caller, and judges only by whether a handler ran.</summary>
internal static class AudienceChecks
{
    private static readonly Visitor[] Visitors = [Visitor.Anonymous, Visitor.Clerk, Visitor.Admin];

    public static Task AssertAudienceAsync(this Entrance entrance, RawCall call, Audience audience) =>
        entrance.AssertAudiencesAsync([new GuardRow(call, audience)]);

    /// <summary>Fails with a list of all the wrong cells.</summary>
    public static async Task AssertAudiencesAsync(this Entrance entrance, GuardRow[] rows)
    {
        List<string> wrongCells = [];
        foreach (GuardRow row in rows)
        {
            foreach (Visitor visitor in Visitors)
            {
                Attempt attempt = await entrance.TryAsync(row.Call, visitor);
                if (attempt.HandlerRan != MustRun(row.Audience, visitor, entrance))
                {
                    string outcome = attempt.HandlerRan ? "ran" : "did not run";
                    wrongCells.Add($"{row.Call} {outcome} for {visitor}. {attempt.Reply}");
                }
            }
        }

        Assert.True(wrongCells.Count == 0, $"{wrongCells.Count} wrong cells:\n" + string.Join('\n', wrongCells));
    }

    private static bool MustRun(Audience audience, Visitor visitor, Entrance entrance) =>
        audience switch
        {
            Audience.Everybody => true,
            Audience.SignedIn => entrance.AppliesPolicies && visitor != Visitor.Anonymous,
            Audience.Admins => entrance.AppliesPolicies && visitor == Visitor.Admin,
            _ => false,
        };
}
