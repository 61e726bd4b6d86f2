using System.Security.Claims;

namespace Keyway.Transport.Tests.Guards;

/// <summary>
/// A kind of caller. It has its credentials both as headers and as the user that those headers prove.
/// </summary>
/// <param name="Role">The role by the default scheme, or null if the visitor has not signed in by that scheme.</param>
/// <param name="BadgeRole">The role by the badge scheme, or null.</param>
/// <param name="Expiry">The user's <c>exp</c> claim, or null. Only the ways in beyond HTTP read it.</param>
internal sealed record Visitor(string? Role = null, string? BadgeRole = null, string? Expiry = null)
{
    public const string DefaultScheme = "role";
    public const string BadgeScheme = "badge";

    public static readonly Visitor Anonymous = new();
    public static readonly Visitor Clerk = new("clerk");
    public static readonly Visitor Admin = new("admin");

    // These two are the names that RoleHeader reads.
    private const string RoleHeaderName = "X-" + DefaultScheme;
    private const string BadgeHeaderName = "X-" + BadgeScheme;
    private const string ExpiryHeaderName = "X-Expiry";

    public IEnumerable<KeyValuePair<string, string>> Headers
    {
        get
        {
            Dictionary<string, string> headers = new()
            {
                [RoleHeaderName] = Role ?? "",
                [BadgeHeaderName] = BadgeRole ?? "",
                [ExpiryHeaderName] = Expiry ?? "",
            };
            return headers.Where(header => header.Value.Length > 0);
        }
    }

    /// <summary>A user with an identity for each scheme that the visitor has signed in by, or null if none.</summary>
    public ClaimsPrincipal? User
    {
        get
        {
            ClaimsIdentity[] identities = [.. Identity(DefaultScheme, Role), .. Identity(BadgeScheme, BadgeRole)];
            return identities.Length == 0 ? null : new ClaimsPrincipal(identities);
        }
    }

    public static ClaimsPrincipal? FindUser(IReadOnlyDictionary<string, string> headers)
    {
        var visitor = new Visitor(
            headers.GetValueOrDefault(RoleHeaderName),
            headers.GetValueOrDefault(BadgeHeaderName),
            headers.GetValueOrDefault(ExpiryHeaderName)
        );
        return visitor.User;
    }

    public override string ToString() => User is null ? "an anonymous caller" : string.Join(' ', Headers);

    private ClaimsIdentity[] Identity(string scheme, string? role)
    {
        if (role is null)
        {
            return [];
        }

        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Role, role)], authenticationType: scheme);
        if (Expiry is not null)
        {
            identity.AddClaim(new Claim("exp", Expiry));
        }

        return [identity];
    }
}
