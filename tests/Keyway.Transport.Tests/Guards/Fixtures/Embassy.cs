using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A small schema for the tests of policies, schemes and errors.</summary>
[Schema]
public sealed partial class Embassy;

public sealed record Referral(Message<Embassy> Then);

public sealed record Expulsion(int DossierNumber);

/// <summary>Each handler notes the roles of the user that it sees.</summary>
[Path<Embassy>("desk")]
public sealed class EmbassyDesk(Visits visits, CallerInfo caller) : IEmbassyAlarms
{
    public void Ask() => NoteRoles();

    [AllowAnonymous]
    public void Greet() => NoteRoles();

    [Authorize(Roles = "admin")]
    public void Decide() => NoteRoles();

    [Authorize(Roles = "admin")]
    public void Expel(Expulsion expulsion) => NoteRoles();

    [Authorize(Roles = "admin", AuthenticationSchemes = Visitor.BadgeScheme)]
    public void DecideByBadge() => NoteRoles();

    [InProcess]
    public void Shred() => NoteRoles();

    public void Refer(Referral referral) => NoteRoles();

    [AllowAnonymous]
    public void ReferAnonymously(Referral referral) => NoteRoles();

    [Authorize(AuthenticationSchemes = Visitor.BadgeScheme)]
    public void ReferByBadge(Referral referral) => NoteRoles();

    [AllowAnonymous]
    public void ReferToVillage(LaterElsewhere referral) => NoteRoles();

    void IEmbassyAlarms.Ring() => NoteRoles();

    private void NoteRoles()
    {
        IEnumerable<string> roles = caller.User.FindAll(ClaimTypes.Role).Select(claim => claim.Value);
        visits.Add(string.Join(',', roles));
    }
}

[InProcess]
[Path<Embassy>("alarms")]
[Events]
public interface IEmbassyAlarms
{
    void Ring();
}

/// <summary>These handlers send other actions, and add no visit of their own.</summary>
[Path<Embassy>("courier")]
public sealed class EmbassyCourier(Dispatcher<Embassy> embassy)
{
    public async Task Forward(Referral referral) => await embassy.SendAsync(referral.Then);

    public async Task CallGuarded() => await embassy.SendAsync(Embassy.Desk.Decide);

    public async Task CallLocal() => await embassy.SendAsync(Embassy.Desk.Shred);

    public async Task ReadAndCall()
    {
        var carrier = RawCall.Carrying("courier.forward", new RawCall("desk.shred"));
        await embassy.SendJsonAsync(carrier.ToMessage());
    }
}

/// <summary>The set-ups of <see cref="Embassy"/> that several tests share.</summary>
internal static class EmbassySetUps
{
    public static readonly ServerSetUp Plain = new(services => AddHandlers(services));

    /// <summary>An action with no attribute of its own needs a user who has signed in.</summary>
    public static readonly ServerSetUp WithFallbackPolicy = new(services =>
        AddHandlers(services).Configure<AuthorizationOptions>(DemandUser)
    );

    private static IServiceCollection AddHandlers(IServiceCollection services) =>
        services.AddEmbassy().AddVillage().AddScoped<IEmbassyAlarms, EmbassyDesk>();

    private static void DemandUser(AuthorizationOptions options) =>
        options.FallbackPolicy = new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build();
}
