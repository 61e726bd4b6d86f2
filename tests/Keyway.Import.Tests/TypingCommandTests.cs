namespace Keyway.Import.Tests;

/// <summary>What keyway import says of slips and of keywords that it leaves, and what an old lock file keeps.</summary>
public sealed class TypingCommandTests : IDisposable
{
    private const string Start = """
        openapi: 3.1.0
        info: { title: Small, version: "1" }
        paths:
          /a:
            get:
              tags: pots
              responses: { 200: { content: { application/json: { schema: { $ref: "#/components/schemas/Pot" } } } } }
        components:
          schemas:

        """;

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Slips_are_accepted_with_a_warning()
    {
        _folder.Write(
            "parts/common.yaml",
            "sized: { size: { $ref: '#/size' } }\nsize: { type: number }\nhues: [red, tan]"
        );
        Command run = await ImportAsync(
            """
                Pot:
                  properties:
                    $ref: parts/common.yaml#/sized
                    hue: { type: string, enum: { $ref: "parts/common.yaml#/hues" } }
                    holes: { type: Int, required: true }
                    made: { type: date }
                    marks: { type: array, items: string }
                    lid: { allOf: { $ref: "#/components/schemas/Pot" } }
            """
        );

        string[] expected =
        [
            "double? Size",
            "PotHue? Hue",
            "required long Holes",
            "DateOnly? Made",
            "string[]? Marks",
            "Pot? Lid",
        ];
        run.AssertSuccess();
        Assert.All(expected, member => Assert.Contains(member, Written("Models/Pot.cs"), StringComparison.Ordinal));
        Assert.Contains("interface IPots", Written("IPots.cs"), StringComparison.Ordinal);
        Assert.Contains("Warnings: 8", run.Lines);
    }

    [Fact]
    public async Task Each_keyword_that_is_left_gives_a_warning_and_equal_warnings_are_folded()
    {
        Command run = await ImportAsync(
            """
                Pot:
                  properties:
                    a: { type: string, not: { const: x } }
                    b: { type: string, not: { const: y }, pattern: "(?=b)" }
                    c: { type: array, items: { type: string, maxLength: 2 } }
                    d: { type: integer, minimum: 2, maximum: 1 }
                    e: { type: integer, pattern: "^[0-9]+$", minimum: 0 }
            """
        );

        string[] warnings = run.AssertSuccess().Error.Replace("#/components/schemas/Pot/properties/", "").Split('\n');
        Assert.Equal(
            [
                "a/not: \"not\" is not checked, so the type allows values that the document forbids. (2 times; also at b/not)",
                "b/pattern: It is not checked. The pattern has a lookaround.",
                "c/items/maxLength: The constraint is not checked on the items of a list or a dictionary.",
                "d/minimum: The constraint is not checked, because no attribute can say it here. (2 times; also at d/maximum)",
            ],
            warnings[1..^1].Select(warning => warning["keyway: warning: ".Length..].TrimEnd())
        );
    }

    [Theory]
    [InlineData("    Pot:\n\ttype: object\n", "Line 11 has a tab in column 1.")]
    [InlineData(
        "    Pot:\n      type: object\n    \u00A0\u00A0title: A\n",
        "Line 12 has a no-break space (U+00A0) in column 5."
    )]
    [InlineData("    Pot:\n      type:\u00A0object\n", "Line 11 has a no-break space (U+00A0) in column 12.")]
    public async Task A_YAML_error_names_the_character_that_looks_like_a_space(string schemas, string cause) =>
        Assert.Contains(cause, (await ImportAsync(schemas)).Error, StringComparison.Ordinal);

    [Fact]
    public async Task A_lock_file_of_the_first_release_keeps_its_types_at_every_later_import()
    {
        const string Schemas = """
                Pot:
                  properties:
                    count: { type: [integer, string], pattern: '^-?(?:0|[1-9]\d*)$' }
                    level: { type: integer, oneOf: [{ title: LOW, const: 1 }, { title: HIGH, const: 2 }] }
                    shed: { $ref: "#/components/schemas/Shed" }
                    keeper: { properties: { id: { type: string, maxLength: 9 } } }
                Shed: { properties: { id: { type: string, maxLength: 2 } } }
            """;
        _folder.Write("out/keyway-import.lock", Checkout.Read("tests/Stored/1.0/keyway-import.lock"));

        (await ImportAsync(Schemas)).AssertSuccess();
        (await ImportAsync(Schemas)).AssertSuccess();

        string[] expected = ["PotCount? Count", "long? Level", "Shed? Keeper"];
        Assert.All(expected, member => Assert.Contains(member, Written("Models/Pot.cs"), StringComparison.Ordinal));
        Assert.DoesNotContain("TextLength", Written("Models/Shed.cs"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_new_constraint_on_a_parameter_is_no_change_of_signature()
    {
        const string Document = """
            openapi: 3.1.0
            info: { title: Small, version: "1" }
            paths: { "/a/{id}": { get: { parameters: [{ name: id, in: path, schema: { type: string } }] } } }
            """;
        (await ImportDocumentAsync(Document)).AssertSuccess();

        Command run = await ImportDocumentAsync(Document.Replace("type: string", "type: string, pattern: '([\"]);'"));

        Assert.Contains("[Pattern(", Written("IA.cs"), StringComparison.Ordinal);
        Assert.DoesNotContain(run.AssertSuccess().Lines, line => line.StartsWith("Changed", StringComparison.Ordinal));
    }

    private Task<Command> ImportAsync(string schemas) => ImportDocumentAsync(Start + schemas);

    private Task<Command> ImportDocumentAsync(string document) =>
        Command.DotnetAsync(
            _folder.Root,
            [Command.Built("Keyway.Tool"), "import", _folder.Write("a.yaml", document), "--output", "out"]
        );

    private string Written(string file) => File.ReadAllText(_folder.PathOf("out/" + file));
}
