using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Scenarios;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

public sealed class TypeScriptTests
{
    public static TheoryData<string> Compilers => ["typescript", "typescript7"];

    [Theory]
    [MemberData(nameof(Compilers))]
    public async Task Every_row_of_the_scenarios_holds_and_the_valid_calls_run(string compiler)
    {
        using var folder = new Scratch();
        foreach (
            var (schema, fields) in ((string, string?)[])
                [
                    ("Nested", null),
                    ("Flat", null),
                    ("Named", null),
                    ("Sixteen", null),
                    ("Arg", "method,arg"),
                    ("Options", "name,options"),
                ]
        )
        {
            string text = await ExportAsync(
                typeof(Nested).Assembly.Location,
                schema,
                "typescript",
                "--message-fields",
                fields ?? "name,content"
            );
            Assert.DoesNotMatch(@"\bany\b[^ ]|: any\b|as any|@ts-|^import", text);
            folder.Write($"{schema}.ts", text);
        }

        await RunAsync(
            folder,
            "scenarios",
            compiler,
            services =>
                services.AddNested().AddFlat().AddNamed(new() { NamedMethods = Implementation.Of<NamedMethods>() }),
            app =>
            {
                app.MapSchema<Nested>("/nested");
                app.MapSchema<Flat>("/flat");
                app.MapSchema<Named>("/named");
            }
        );
    }

    [Theory]
    [MemberData(nameof(Compilers))]
    public async Task The_client_follows_routes_and_gives_failures_streams_and_carried_messages(string compiler)
    {
        using var folder = new Scratch();
        folder.Write("Bank.ts", await ExportAsync(OwnAssembly, "Bank", "typescript"));
        folder.Write("Library.ts", await ExportAsync(OwnAssembly, "Library", "typescript"));
        await RunAsync(
            folder,
            "client",
            compiler,
            services =>
                services.AddSingleton<Witness>().AddScoped<Ledger>().AddBank(bank => bank.UseValidation()).AddLibrary(),
            app =>
            {
                app.MapSchema<Bank>("/bank");
                app.MapSchema<Library>("/library");
            }
        );
    }

    [Theory]
    [MemberData(nameof(Compilers))]
    public async Task Types_match_the_wire_and_random_values_satisfy_them(string compiler)
    {
        using var folder = new Scratch();
        folder.Write("Zoo.ts", await ExportAsync(OwnAssembly, "Zoo", "typescript"));
        List<string> values = [];
        Sample.Random.Holds(60, sample => values.Add(JsonSerializer.Serialize(sample, ZooJson.Default.Sample)));
        folder.Write(
            "values.ts",
            $"import type {{ Sample }} from \"./Zoo.js\";\nexport const values: Sample[] = [\n{string.Join(",\n", values)}\n];"
        );
        await RunAsync(
            folder,
            "shapes",
            compiler,
            services => services.AddZoo().AddAuthorization(),
            app => app.MapSchema<Zoo>()
        );
    }

    [Theory]
    [MemberData(nameof(Compilers))]
    public async Task A_wrong_call_is_told_its_own_fault(string compiler)
    {
        (string Call, string Error)[] faults =
        [
            ("""shop.send({ path: "orders", method: "get" })""", "Expected 2 arguments, but got 1."),
            (
                """shop.send({ path: "orders", method: "get" }, "7")""",
                "'string' is not assignable to parameter of type 'number'"
            ),
            ("""shop.send({ path: "catalog", method: "lst" })""", """'"lst"' is not assignable to type '"list"'"""),
            ("""shop.send({ path: "ordrs", method: "get" }, 7)""", """Did you mean '"orders"'?"""),
            ("""shop.send({ name: "orders.get" })""", "Property 'content' is missing"),
            ("""shop.send({ name: "orders.get", content: "7" })""", "'string' is not assignable to type 'number'"),
            ("""zoo.send({ method: "echo" })""", "Expected 2 arguments, but got 1."),
            ("""zoo.send({ method: "open" })""", """'"open"' is not assignable"""),
            ("""zoo.send({ path: '"cages"]', method: "feed" })""", """'"feed"' is not assignable to type '"open"'"""),
            ("""zoo.send({ path: '"cages"]', method: "open" }, 1)""", "Argument of type '1'"),
        ];
        using var folder = new Scratch();
        folder.Write("shop.ts", Checkout.Read("samples/Shop/web/shop.ts"));
        folder.Write("Zoo.ts", await ExportAsync(OwnAssembly, "Zoo", "typescript"));
        folder.Write(
            "calls.ts",
            string.Concat(faults.Select(fault => fault.Call + ";\n"))
                + """
                declare const shop: import("./shop.js").Client, zoo: import("./Zoo.js").Client;
                export const good: Promise<void>[] = [zoo.send({ method: "feed" }), zoo.send({ path: '"cages"]', method: "open" }), zoo.send({ name: "feed" })];
                """
        );

        ILookup<int, string> errors = (await TryCompileAsync(folder, compiler))
            .Output.Split("calls.ts(")[1..]
            .ToLookup(error => int.Parse(error.Split(',')[0], CultureInfo.InvariantCulture));
        Assert.Equal(Enumerable.Range(1, faults.Length), errors.Select(line => line.Key));
        Assert.All(errors, line => Assert.Contains(faults[line.Key - 1].Error, line.First(), StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_manuals_example_compiles()
    {
        using var folder = new Scratch();
        folder.Write("shop.ts", Checkout.Read("samples/Shop/web/shop.ts"));
        folder.Write("manual.ts", Checkout.Read("docs/export.md").Split("```ts\n")[1].Split("```")[0]);
        await CompileAsync(folder);
    }

    [Fact]
    public async Task A_thousand_actions_need_a_tenth_of_tRPCs_instantiations()
    {
        using var folder = new Scratch();
        Command run = await NodeAsync(null, "instantiations.mjs", folder.Root, "dotnet", Command.Built("Keyway.Tool"));
        JsonElement counts = JsonElement.Parse(run.AssertSuccess().Lines[^1]);
        Assert.InRange(counts.GetProperty("keyway").GetInt32(), 1000, counts.GetProperty("trpc").GetInt32() / 10);
    }

    private static async Task RunAsync(
        Scratch folder,
        string script,
        string compiler,
        Action<IServiceCollection> services,
        Action<WebApplication> map
    )
    {
        CopyScript(folder, script + ".ts");
        await CompileAsync(folder, compiler);
        await using Site site = await Site.StartAsync(services, map);
        Assert.Equal(
            ["ok"],
            (await NodeAsync(folder.Root, folder.PathOf(script + ".js"), site.Address.ToString())).AssertSuccess().Lines
        );
    }
}
