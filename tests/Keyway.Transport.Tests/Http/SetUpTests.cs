using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.Transport.Tests;

/// <summary>What is easy to leave out of an application is named in its log.</summary>
public sealed class SetUpTests
{
    [Fact]
    public async Task Validation_attributes_that_nothing_checks_are_named()
    {
        Assert.Contains(
            "accounts.open has validation attributes, but nothing checks them",
            await LogOfAsync<Bank>(services => services.AddBank()),
            StringComparison.Ordinal
        );
        Assert.Empty(await LogOfAsync<Bank>(services => services.AddBank(bank => bank.UseValidation())));
        Assert.Empty(await LogOfAsync<Bank>(services => services.AddHttpDispatcher<Bank>(new Uri("http://127.0.0.1"))));
    }

    [Fact]
    public async Task The_applications_JSON_options_are_named_where_they_differ_from_the_schemas()
    {
        Assert.Contains(
            "those of Library, for DayOfWeek.",
            await WithAsync(json => json.Converters.Add(new JsonStringEnumConverter())),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "for the names of fields",
            await WithAsync(json => json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower),
            StringComparison.Ordinal
        );
        Assert.Empty(await WithAsync(json => json.Converters.Add(new JsonStringEnumConverter<Binding>())));

        static Task<string> WithAsync(Action<JsonSerializerOptions> set) =>
            LogOfAsync<Library>(services =>
                services.AddLibrary().ConfigureHttpJsonOptions(options => set(options.SerializerOptions))
            );
    }

    [Fact]
    public async Task A_schemas_own_naming_policy_is_no_difference_from_the_frameworks_default() =>
        Assert.Empty(await LogOfAsync<Pantry>(services => services.AddPantry()));

    [Fact]
    public async Task Details_that_a_failure_loses_are_named()
    {
        using var log = new LogBook();
        await using Site site = await Site.StartAsync(
            services =>
                services
                    .AddSingleton<ILoggerProvider>(log)
                    .AddLibrary(library =>
                        library.Handle(Library.Books.ByTitle, (_, _, _) =>
                            throw new FailureException<Loan>("lent", "It is out.", new(1))
                        )
                    ),
            app => app.MapSchema<Library>()
        );
        await Assert.ThrowsAsync<FailureException>(async () =>
            await site.Client.CreateDispatcher<Library>().SendAsync(Library.Books.ByTitle, "a")
        );
        Assert.Contains(
            "books.byTitle failed with lent, but its caller gets no details, because it does not declare that code with [Failure<Loan>]",
            log.Text,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task What_an_Authorize_attribute_needs_and_the_application_lacks_is_named()
    {
        Assert.Contains(
            "needs authorization, which the application does not have",
            await LogOfAsync<Vault>(services => AddVault(services)),
            StringComparison.Ordinal
        );
        string log = await LogOfAsync<Vault>(services => AddVault(services).AddAuthorization());
        Assert.Contains("hall.byPolicy needs the policy \"admins\"", log, StringComparison.Ordinal);
        Assert.Contains("hall.byBadge needs the scheme \"badge\"", log, StringComparison.Ordinal);
        Assert.Contains("hall.greet needs the policy \"guests\"", log, StringComparison.Ordinal);
        Assert.Empty(
            await LogOfAsync<Vault>(services =>
                WithBadges(services)
                    .AddAuthorization(options =>
                        Array.ForEach(["admins", "badges", "guests"], name =>
                            options.AddPolicy(name, options.DefaultPolicy)
                        )
                    )
            )
        );
        Assert.Empty(
            await LogOfAsync<Vault>(services =>
                WithBadges(services).AddAuthorization().AddSingleton<IAuthorizationPolicyProvider, OwnPolicies>()
            )
        );

        static IServiceCollection WithBadges(IServiceCollection services) =>
            AddVault(services)
                .AddAuthentication()
                .AddScheme<AuthenticationSchemeOptions, RoleHeader>("badge", null)
                .Services;
    }

    [Theory]
    [InlineData(true, "'admins' was not found")]
    [InlineData(false, "Call services.AddAuthorization()")]
    public async Task A_check_that_fails_is_not_blamed_on_the_handler(bool hasAuthorization, string cause)
    {
        using var log = new LogBook { Least = LogLevel.Error };
        await using Site site = await Site.StartAsync(
            services =>
                AddVault(hasAuthorization ? services.AddAuthorization() : services).AddSingleton<ILoggerProvider>(log),
            app => app.MapJsonRpc<Vault>("/")
        );
        using HttpResponseMessage response = await site.Client.PostAsync(
            "/",
            Site.Json(RawPeer.Request(1, "hall.byPolicy"))
        );
        Assert.Contains("-32603", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.StartsWith(
            "Error: The authorization of hall.byPolicy failed, so its handler did not run.",
            log.Text,
            StringComparison.Ordinal
        );
        Assert.Contains(cause, log.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hall.plain", true)]
    [InlineData("hall.member", false)]
    public async Task A_signed_delivery_that_the_fallback_policy_refuses_is_named_with_the_remedy(
        string action,
        bool hasRemedy
    )
    {
        using var log = new LogBook();
        await using Site site = await Site.StartAsync(
            services =>
                AddVault(services)
                    .AddSingleton<ILoggerProvider>(log)
                    .AddAuthorizationBuilder()
                    .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build()),
            app => app.MapWebhook<Vault>("/", new() { Format = MessageFormat.Default, Secret = "key" })
        );
        string body = $$"""{"name":"{{action}}"}""";
        using var request = new HttpRequestMessage(HttpMethod.Post, "/") { Content = Site.Json(body) };
        request.Headers.Add(
            "X-Hub-Signature-256",
            "sha256=" + Convert.ToHexString(HMACSHA256.HashData("key"u8, Encoding.UTF8.GetBytes(body)))
        );
        using HttpResponseMessage response = await site.Client.SendAsync(request);
        Assert.Equal(
            (401, hasRemedy),
            (
                (int)response.StatusCode,
                log.Text.Contains("call AllowAnonymous() on MapWebhook", StringComparison.Ordinal)
            )
        );
    }

    private static IServiceCollection AddVault(IServiceCollection services) =>
        services.AddPartialDispatcher<Vault>((_, _) => default);

    private static async Task<string> LogOfAsync<TSchema>(Action<IServiceCollection> add)
        where TSchema : ISchema<TSchema>
    {
        using var log = new LogBook();
        await using Site site = await Site.StartAsync(
            services => add(services.AddSingleton<ILoggerProvider>(log).AddSingleton<Witness>().AddScoped<Ledger>()),
            app => app.MapSchema<TSchema>()
        );
        return log.Text;
    }

    private sealed class OwnPolicies(IOptions<AuthorizationOptions> options)
        : DefaultAuthorizationPolicyProvider(options);
}

[Schema(JsonContext = typeof(PantryJson))]
public sealed partial class Pantry;

[Path<Pantry>]
public static class Jars
{
    public static int Count() => 1;
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(int))]
public sealed partial class PantryJson : JsonSerializerContext;
