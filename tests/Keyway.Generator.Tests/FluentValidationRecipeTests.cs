namespace Keyway.Generator.Tests;

/// <summary>Runs the middleware that docs/validation.md shows.</summary>
public sealed class FluentValidationRecipeTests
{
    private const string Declarations = """
        [Schema] public sealed partial class Shop;
        public sealed record Line([property: JsonPropertyName("qty")] int Quantity);
        public sealed record NewOrder(string CustomerEmail, Line[] Lines, int? MinAge);

        [Path<Shop>]
        public static class Orders
        {
            public static string Create(NewOrder? order) => "created";
            public static string Move(int from, int to) => "moved";
        }

        public sealed class EmailRules : AbstractValidator<NewOrder>
        {
            public EmailRules() => RuleFor(order => order.CustomerEmail).NotEmpty().WithMessage("first");
        }

        public sealed class OtherRules : AbstractValidator<NewOrder>
        {
            public OtherRules()
            {
                RuleFor(order => order.CustomerEmail).NotEmpty().WithMessage("second");
                RuleFor(order => order.MinAge!.Value).GreaterThan(0).WithMessage("age");
                RuleFor(order => order).Must(order => order.MinAge > 0).WithMessage("whole");
                RuleForEach(order => order.Lines)
                    .ChildRules(line => line.RuleFor(each => each.Quantity).GreaterThan(0).WithMessage("few"));
            }
        }

        public sealed class MoveRules : AbstractValidator<ShopContent.Move>
        {
            public MoveRules() => RuleFor(move => move.To).NotEqual(move => move.From).WithMessage("same");
        }
        """;

    [Theory]
    [InlineData(
        "Shop.Create, new NewOrder(\"\", [new(1), new(0)], 0)",
        "customerEmail=first+second minAge=age =whole lines[1].qty=few"
    )]
    [InlineData("Shop.Create, new NewOrder(\"a\", [], 1)", "created")]
    [InlineData("Shop.Create, null", "created")]
    [InlineData("Shop.Move, new(1, 1)", "to=same")]
    public async Task All_validators_run_and_fields_have_their_JSON_names(string arguments, string expected)
    {
        string recipe = Checkout.Read("docs/validation.md").Split("## FluentValidation")[1].Split("```")[1];
        string source =
            "using System.Text.Json.Serialization; using Microsoft.Extensions.DependencyInjection;"
            + recipe["csharp".Length..]
            + Declarations;
        string statements = $$"""
            var shop = new ServiceCollection()
                .AddScoped<IValidator<NewOrder>, EmailRules>()
                .AddScoped<IValidator<NewOrder>, OtherRules>()
                .AddScoped<IValidator<ShopContent.Move>, MoveRules>()
                .AddShop(shop => shop.Use(typeof(FluentChecks<,>)))
                .BuildServiceProvider(validateScopes: true)
                .GetRequiredService<Dispatcher<Shop>>();
            try { return await shop.SendAsync({{arguments}}); }
            catch (InvalidContentException invalid)
            {
                return string.Join(" ", invalid.Errors.Select(field => $"{field.Key}={string.Join("+", field.Value)}"));
            }
            """;

        Assert.Equal(expected, await Build.Program(source, statements).RunAsync());
    }
}
