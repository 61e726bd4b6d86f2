using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests;

/// <summary>Actions under guards of every kind.</summary>
[Schema]
public sealed partial class Vault;

[AttributeUsage(AttributeTargets.Method)]
public sealed class AdminsOnlyAttribute : Attribute, IAuthorizationRequirementData
{
    public IEnumerable<IAuthorizationRequirement> GetRequirements() =>
        new AuthorizationPolicyBuilder().RequireRole("admin").Requirements;
}

[Path<Vault>("hall")]
public interface IHall
{
    void Plain();

    [AllowAnonymous]
    void Open();

    [Authorize]
    void Member();

    [Authorize(Roles = "admin")]
    void Admin();

    [Authorize("admins")]
    void ByPolicy();

    [Authorize(AuthenticationSchemes = "badge")]
    void ByBadge();

    [Authorize("badges")]
    void ByBadgePolicy();

    [AllowAnonymous]
    [Authorize("guests")]
    void Greet();

    [AdminsOnly]
    void ByRequirement();

    [Needs("admin")]
    void Marked();

    [InProcess]
    void Local();
}

[Path<Vault>("safe")]
[Authorize(Roles = "admin")]
public abstract class Safe
{
    public abstract void Inherited();

    [Authorize(Roles = "clerk")]
    public abstract void Both();

    [AllowAnonymous]
    public abstract void Open();
}

[AttributeUsage(AttributeTargets.Interface)]
public sealed class AuthorizePathAttribute : AuthorizeAttribute;

[Path<Vault>("desk")]
[AuthorizePath(Roles = "admin")]
public interface IDesk
{
    void All();
}

public interface IHandle
{
    void Pull();
}

[AuthorizePath(Roles = "admin")]
public interface ILockedHandle : IHandle;

[Path<Vault>("drawer")]
public interface IDrawer : ILockedHandle;

[Schema]
[Authorize]
public sealed partial class Cellar;

[Path<Cellar>]
public static class Barrels
{
    public static int Pour() => 1;
}
