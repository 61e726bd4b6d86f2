using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.Transport.Tests.Habits;

/// <summary>Every 401 that Keyway writes or executes says how to authenticate.</summary>
public sealed class ChallengeTests : CafeTest
{
    [Theory]
    [InlineData("/refuse", "", "Bearer")]
    [InlineData("/noTicket", "", "Bearer")]
    [InlineData("/deny", "", "Bearer")]
    [InlineData("/mark", "401", "Bearer")]
    [InlineData("/markOnly", "401", "Bearer")]
    [InlineData("/hook", """{"name":"refuse"}""", "Bearer")]
    [InlineData("/refuseStaff", "", "Badge realm=\"staff\"")]
    [InlineData("/signed", """{"name":"rare"}""", "Signature")]
    public async Task The_header_comes_from_the_scheme_in_charge(string path, string body, string challenge)
    {
        await StartAsync(services =>
            services
                .AddAuthorization()
                .AddAuthentication("token")
                .AddBearerToken("token")
                .AddScheme<AuthenticationSchemeOptions, Intrusive>("staff", null)
        );
        Answer answer = await PostAsync(path, body);
        Assert.Equal((401, challenge), (answer.Status, answer.Headers.GetValueOrDefault("WWW-Authenticate")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_application_with_no_challenge_of_its_own_still_sends_one(bool usesCookies)
    {
        await StartAsync(usesCookies ? services => services.AddAuthentication().AddCookie() : null);
        Answer answer = await PostAsync("/refuse");
        Assert.Equal((401, "Custom"), (answer.Status, answer.Headers.GetValueOrDefault("WWW-Authenticate")));
        Assert.Empty(Errors);
    }

    [Fact]
    public async Task A_scheme_gives_its_header_and_changes_nothing_else()
    {
        await StartAsync(
            services => services.AddAuthentication().AddScheme<AuthenticationSchemeOptions, Intrusive>("staff", null),
            app => app.Use(AddCookieAtStart)
        );
        Answer answer = await PostAsync("/noTicket");
        Assert.Equal((401, "Badge realm=\"staff\""), (answer.Status, answer.Headers["WWW-Authenticate"]));
        Assert.Contains("\"code\":\"no_ticket\"", answer.Body, StringComparison.Ordinal);
        Assert.DoesNotContain("Location", answer.Headers);
        Assert.Equal("late=1; path=/", answer.Headers["Set-Cookie"]);
    }

    private static Task AddCookieAtStart(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            context.Response.Cookies.Append("late", "1");
            return Task.CompletedTask;
        });
        return next(context);
    }

    /// <summary>A scheme whose challenge also redirects, sets a cookie and writes a page.</summary>
    internal sealed class Intrusive(
        IOptionsMonitor<AuthenticationSchemeOptions> options,
        ILoggerFactory logs,
        UrlEncoder encoder
    ) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() =>
            Task.FromResult(AuthenticateResult.NoResult());

        protected override Task HandleChallengeAsync(AuthenticationProperties properties)
        {
            Response.Headers.WWWAuthenticate = "Badge realm=\"staff\"";
            Response.Cookies.Append("nonce", "1");
            Response.Redirect("/login");
            return Response.WriteAsync("Log in.");
        }
    }
}
