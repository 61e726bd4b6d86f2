using System.Runtime.CompilerServices;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace Keyway.Transport.Tests;

/// <summary>Actions that tell who their caller is.</summary>
[Schema]
public sealed partial class Lobby;

[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsAttribute(string role) : Attribute
{
    public string Role => role;

    /// <summary>A policy that reads this attribute from the endpoint.</summary>
    public static bool IsMet(AuthorizationHandlerContext context) =>
        ((HttpContext)context.Resource!)
            .GetEndpoint()!
            .Metadata.GetOrderedMetadata<NeedsAttribute>()
            .All(needs => context.User.IsInRole(needs.Role));
}

public sealed class RememberedAdmin : IAuthorizationRequirement;

public sealed class RememberingHandler : AuthorizationHandler<RememberedAdmin>
{
    private ClaimsPrincipal? _user;

    protected override Task HandleRequirementAsync(AuthorizationHandlerContext context, RememberedAdmin requirement)
    {
        if ((_user ??= context.User).IsInRole("admin"))
        {
            context.Succeed(requirement);
        }

        return Task.CompletedTask;
    }
}

[Path<Lobby>]
public sealed class Reception(IHttpContextAccessor http, Witness witness, TaskCompletionSource gate)
{
    public string? Who() => http.HttpContext!.User.FindFirstValue(ClaimTypes.Role);

    [Authorize]
    public async Task<string?> Slow()
    {
        witness.Saw("waiting");
        await gate.Task;
        return Who();
    }

    [Authorize(AuthenticationSchemes = "badge")]
    public string? ByBadge() => Who();

    [Authorize(AuthenticationSchemes = "Cookies")]
    public string? ByCookie() => Who();

    [Authorize("remembered")]
    public string? Remembered() => Who();

    [Authorize("remembered", AuthenticationSchemes = "badge")]
    public string? RememberedByBadge() => Who();

    [AllowAnonymous]
    [Authorize(AuthenticationSchemes = "badge")]
    public string? Greet() =>
        http.HttpContext!.Features.Get<IAuthenticateResultFeature>()
            ?.AuthenticateResult?.Principal?.FindFirstValue(ClaimTypes.Role);

    [Authorize("marked")]
    [Needs("admin")]
    public string? Marked() => Who();

    [Authorize(AuthenticationSchemes = "badge")]
    public async IAsyncEnumerable<string?> Watch([EnumeratorCancellation] CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                await Task.Delay(1, cancellation);
                yield return Who();
            }
        }
        finally
        {
            witness.Saw($"left by {Who()}");
        }
    }
}
