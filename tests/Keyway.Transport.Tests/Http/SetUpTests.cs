using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>What is easy to leave out of an application is named in its log.</summary>
public sealed class SetUpTests
{
    [Fact]
    public async Task Validation_attributes_that_nothing_checks_are_named()
    {
        Assert.Contains("accounts.open has validation attributes, but nothing checks them", await LogOfAsync<Bank>(services => services.AddBank()), StringComparison.Ordinal);
        Assert.Empty(await LogOfAsync<Bank>(services => services.AddBank(bank => bank.UseValidation())));
        Assert.Empty(await LogOfAsync<Bank>(services => services.AddHttpDispatcher<Bank>(new Uri("http://127.0.0.1"))));
    }

    [Fact]
    public async Task The_applications_JSON_options_are_named_where_they_differ_from_the_schemas()
    {
        Assert.Contains("those of Library, for DayOfWeek.", await WithAsync(json => json.Converters.Add(new JsonStringEnumConverter())), StringComparison.Ordinal);
        Assert.Contains("for the names of fields", await WithAsync(json => json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower), StringComparison.Ordinal);
        Assert.Empty(await WithAsync(json => json.Converters.Add(new JsonStringEnumConverter<Binding>())));

        static Task<string> WithAsync(Action<JsonSerializerOptions> set) => LogOfAsync<Library>(services => services.AddLibrary().ConfigureHttpJsonOptions(options => set(options.SerializerOptions)));
    }

    [Fact]
    public async Task Details_that_a_failure_loses_are_named()
    {
        using var log = new LogBook();
        await using Site site = await Site.StartAsync(
            services => services.AddSingleton<ILoggerProvider>(log).AddLibrary(library => library.Handle(Library.Books.ByTitle, (_, _, _) => throw new FailureException<Loan>("lent", "It is out.", new(1)))),
            app => app.MapSchema<Library>());
        await Assert.ThrowsAsync<FailureException>(async () => await site.Client.CreateDispatcher<Library>().SendAsync(Library.Books.ByTitle, "a"));
        Assert.Contains("books.byTitle failed with lent, but its caller gets no details, because it does not declare that code with [Failure<Loan>]", log.Text, StringComparison.Ordinal);
    }

    private static async Task<string> LogOfAsync<TSchema>(Action<IServiceCollection> add)
        where TSchema : ISchema<TSchema>
    {
        using var log = new LogBook();
        await using Site site = await Site.StartAsync(services => add(services.AddSingleton<ILoggerProvider>(log).AddSingleton<Witness>().AddScoped<Ledger>()), app => app.MapSchema<TSchema>());
        return log.Text;
    }
}
