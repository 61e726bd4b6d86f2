namespace Keyway.Import.Tests;

/// <summary>Operations in files of their own, and parts of an operation that cannot be imported.</summary>
public sealed class OperationPartTests : IDisposable
{
    private const string Start = "openapi: 3.1.0\ninfo: { title: Farm, version: '1' }\n";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_types_of_an_operation_in_its_own_file_are_named_after_it()
    {
        _folder.Write(
            "sow.yaml",
            """
            operationId: sowField
            parameters: [{ name: crop, in: query, schema: { type: string, enum: [oats, rye] } }]
            requestBody: { content: { application/json: { schema: { properties: { acres: { type: integer } } } } } }
            responses:
              "200": { description: d, content: { application/json: { schema: { properties: { days: { type: integer } } } } } }
            """
        );

        await ImportAsync(Start + "paths: { /fields: { post: { $ref: sow.yaml } } }");

        Assert.Equal(
            ["SowFieldBody", "SowFieldCrop", "SowFieldRequest", "SowFieldResponse"],
            Directory
                .GetFiles(_folder.PathOf("out/Models"))
                .Select(Path.GetFileNameWithoutExtension)
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task What_no_variant_can_carry_gives_a_warning()
    {
        Command run = await ImportAsync(
            Start
                + """
                paths:
                  /a:
                    post:
                      requestBody: { content: { application/jsonl: { itemSchema: { type: integer } } } }
                      responses:
                        "200":
                          description: d
                          headers: { X-Lost: { $ref: "#/nowhere" } }
                          content:
                            text/event-stream:
                              itemSchema:
                                oneOf:
                                  - properties: { data: { type: string, contentSchema: { type: integer } } }
                                  - properties: { data: { type: string, contentSchema: { type: boolean } } }
                """
        );

        Assert.Contains("The items are not typed.", run.Error, StringComparison.Ordinal);
        Assert.Contains("The reference #/nowhere leads to nothing.", run.Error, StringComparison.Ordinal);
        Assert.Contains("its kinds of event hold data of different types", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_schema_that_is_sent_and_received_through_a_nullable_reference_is_one_type()
    {
        await ImportAsync(
            Start
                + """
                paths:
                  /a:
                    put:
                      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Barn" } } } }
                      responses:
                        "200":
                          description: d
                          content:
                            application/json: { schema: { anyOf: [{ $ref: "#/components/schemas/Barn" }, { type: "null" }] } }
                components:
                  schemas:
                    Barn: { properties: { owner: { type: [string, "null"] } } }
                """
        );

        string barn = Assert.Single(Directory.GetFiles(_folder.PathOf("out/Models")));
        Assert.Contains("Optional<string?> Owner", await File.ReadAllTextAsync(barn), StringComparison.Ordinal);
    }

    private async Task<Command> ImportAsync(string document)
    {
        string[] arguments =
        [
            Command.Built("Keyway.Tool"),
            "import",
            _folder.Write("api.yaml", document),
            "--output",
            "out",
        ];
        return (await Command.DotnetAsync(_folder.Root, arguments)).AssertSuccess();
    }
}
