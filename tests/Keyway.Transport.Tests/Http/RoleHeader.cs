using System.Globalization;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.Transport.Tests;

/// <summary>
/// Believes the role in the header that has the scheme's name. It expires at the time after a semicolon.
/// </summary>
internal sealed class RoleHeader(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    protected override Task<AuthenticateResult> HandleAuthenticateAsync() =>
        Task.FromResult(
            Request.Headers["X-" + Scheme.Name].ToString().Split(';') is [{ Length: > 0 } role, .. var rest]
                ? AuthenticateResult.Success(
                    new(
                        new(new ClaimsIdentity([new(ClaimTypes.Role, role)], "role")),
                        new()
                        {
                            ExpiresUtc =
                                rest.Length > 0 ? DateTimeOffset.Parse(rest[0], CultureInfo.InvariantCulture) : null,
                        },
                        Scheme.Name
                    )
                )
                : AuthenticateResult.NoResult()
        );
}
