namespace Keyway.Import.Tests;

/// <summary>Importing again lists what can break the code that uses the import.</summary>
public sealed class ChangeListTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_change_that_can_break_code_is_listed_and_no_other()
    {
        string[] first = await ImportAsync(
            "Pet",
            "required: [id], properties: { id: { type: integer }, old: { type: string }, toy: { $ref: '#/components/schemas/Toy' } }"
        );
        string[] grown = await ImportAsync(
            "Pet",
            "description: New., required: [id], properties: { id: { type: integer }, old: { type: string }, more: { type: string }, toy: { $ref: '#/components/schemas/Toy' } }"
        );
        string[] changed = await ImportAsync(
            "Pet",
            "required: [id, name], properties: { id: { type: string }, name: { type: string } }"
        );
        string[] otherResult = await ImportAsync("Toy", "type: object");

        Assert.Empty(first);
        Assert.Empty(grown);
        Assert.Equal(
            [
                "Pet: `required long Id` is now `required string Id`.",
                "Pet: `string? Old` is gone.",
                "Pet: `string? More` is gone.",
                "Pet: `Toy? Toy` is gone.",
                "Pet: `required string Name` is new.",
                "Toy is gone.",
            ],
            changed
        );
        Assert.Contains(
            "IPets: `Task<Pet> GetAsync(CancellationToken cancellationToken)` is now `Task<Toy> GetAsync(CancellationToken cancellationToken)`.",
            otherResult
        );
    }

    private async Task<string[]> ImportAsync(string result, string pet)
    {
        const string Prefix = "Changed: ";
        string document = _folder.Write(
            "api.yaml",
            $$"""
            openapi: 3.1.0
            info: { title: Zoo, version: '1' }
            paths:
              /pets:
                get:
                  operationId: pets/get
                  responses:
                    200: { description: d, content: { application/json: { schema: { $ref: '#/components/schemas/{{result}}' } } } }
            components:
              schemas:
                Pet: { {{pet}} }
                Toy: { properties: { squeaks: { type: boolean } } }
            """
        );
        Command run = await Command.DotnetAsync(
            _folder.Root,
            [Command.Built("Keyway.Tool"), "import", document, "--output", "out"]
        );
        IEnumerable<string> changes = run.AssertSuccess()
            .Lines.Where(line => line.StartsWith(Prefix, StringComparison.Ordinal));
        return [.. changes.Select(line => line[Prefix.Length..])];
    }
}
