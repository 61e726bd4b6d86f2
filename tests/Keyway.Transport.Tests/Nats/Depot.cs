using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests;

/// <summary>A schema whose handlers report who called them.</summary>
[Schema]
public sealed partial class Depot;

public sealed record Errand(Message<Depot> Then);

[Path<Depot>("parcels")]
public interface IParcels
{
    string Weigh(string label);

    void Forward(Errand errand);

    IAsyncEnumerable<string> List();

    [Authorize(Roles = "clerk")]
    string Unseal();

    [Authorize]
    IAsyncEnumerable<string> Watch();
}

[Path<Depot>("parcels")]
[Events]
public interface IParcelEvents
{
    void Delivered();
}

/// <summary>Tells a <see cref="Witness"/> the caller of each call, as in <c>clerk: Tenant=acme</c>.</summary>
internal sealed class ParcelDesk(CallerInfo caller, Witness witness) : IParcels, IParcelEvents
{
    /// <summary>While this is true, each call fails after it has reported its caller.</summary>
    public bool IsBroken { get; set; }

    public static string Describe(IReadOnlyDictionary<string, string> headers) =>
        string.Join("; ", headers.Select(header => $"{header.Key}={header.Value}").Order(StringComparer.Ordinal));

    /// <summary>The user whose name and only role are the text of the Authorization header.</summary>
    public static ClaimsPrincipal? UserOf(IReadOnlyDictionary<string, string> headers, params Claim[] moreClaims)
    {
        if (!headers.TryGetValue("authorization", out string? name))
        {
            return null;
        }

        Claim[] claims = [new Claim(ClaimTypes.Name, name), new Claim(ClaimTypes.Role, name), .. moreClaims];
        return new ClaimsPrincipal(new ClaimsIdentity(claims, "test"));
    }

    public string Weigh(string label) => Report();

    public void Forward(Errand errand) => Report();

    public string Unseal() => Report();

    public void Delivered() => Report();

    public async IAsyncEnumerable<string> List()
    {
        yield return Report();
        await Task.Yield();
        yield return Report();
    }

    public IAsyncEnumerable<string> Watch() => List();

    private string Report()
    {
        bool fails = IsBroken;
        string name = caller.User.Identity?.Name ?? "nobody";
        string report = $"{name}: {Describe(caller.Headers)}";
        witness.Saw(report);
        if (fails)
        {
            throw new FailureException("broken", "The scales are broken.");
        }

        return report;
    }
}
