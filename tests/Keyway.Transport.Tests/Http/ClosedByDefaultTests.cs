using System.Net;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>
/// A guarded action stays closed on its route when the authorization middleware has not judged the request.
/// </summary>
public sealed class ClosedByDefaultTests
{
    private readonly Strongroom _strongroom = new();

    [Fact]
    public async Task An_application_with_no_authorization_runs_no_guarded_action()
    {
        await using Site site = await Site.StartAsync(AddHandlers, app => app.MapSchema<Keep>());

        using HttpResponseMessage response = await site.Client.PostAsync("unlock", Site.Json(""));

        Assert.Equal(HttpStatusCode.InternalServerError, response.StatusCode);
        Assert.False(_strongroom.IsUnlocked);
    }

    [Theory]
    [InlineData("", HttpStatusCode.Unauthorized)]
    [InlineData("clerk", HttpStatusCode.Forbidden)]
    [InlineData("admin", HttpStatusCode.NoContent)]
    public async Task The_guard_holds_where_the_middleware_stands_before_routing(string role, HttpStatusCode expected)
    {
        await using Site site = await Site.StartAsync(
            services =>
            {
                AddHandlers(services);
                services.AddAuthorization();
                services.AddAuthentication("role").AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null);
            },
            app =>
            {
                app.UseAuthentication().UseAuthorization().UseRouting();
                app.MapSchema<Keep>();
            }
        );
        site.Client.DefaultRequestHeaders.Add("X-role", role);

        using HttpResponseMessage response = await site.Client.PostAsync("unlock", Site.Json(""));

        Assert.Equal(expected, response.StatusCode);
        Assert.Equal(role == "admin", _strongroom.IsUnlocked);
    }

    private void AddHandlers(IServiceCollection services) => services.AddSingleton(_strongroom).AddKeep();
}

[Schema]
public sealed partial class Keep;

[Path<Keep>]
public sealed class Strongroom
{
    public bool IsUnlocked { get; private set; }

    // ASP.NET Core notices a missing middleware for [Authorize], but not for an attribute that only gives requirements.
    [AdminsOnly]
    public void Unlock() => IsUnlocked = true;
}
