using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;

namespace Keyway.Import.Tests;

/// <summary>keyway import, as users run it.</summary>
public sealed class ImportCommandTests : IDisposable
{
    private const string Start = "openapi: 3.0.3\ninfo: { title: Small API, version: '1' }\n";
    private const string Small =
        Start
        + """
            paths:
              /b:
                get:
                  operationId: b/get
                  summary: Thé
                  responses:
                    200: { description: d, content: { application/json: { schema: { properties: { user_id: { type: string }, size: { properties: { x: { type: number } } } } } } } }

            """;

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_ends_with_a_summary_and_gives_each_fallback_its_place()
    {
        Command run = (
            await ImportAsync(Checkout.PathOf("tests/Keyway.Import.Tests/Documents/Kennel.yaml"))
        ).AssertSuccess();
        Assert.Equal(["Operations: 9", "Webhooks: 1", "Links: 6 (4 bound)"], run.Lines[..3]);
        Assert.StartsWith("Fallbacks to JsonElement: 1 of ", run.Lines[4], StringComparison.Ordinal);
        Assert.Equal(
            [
                "#/components/schemas/Everything/properties/anything: It is a JsonElement, because its schema allows any value.",
                "#/paths/~1owners~1{id}/get/responses/200/links/astray: The link's content is not bound, because $response.body#/no/such does not fit: Owner has no \"no\".",
                "#/paths/~1owners~1{id}/get/responses/200/links/mistyped: The link's content is not bound, because id is long, but its value is string.",
                "#/paths/~1owners~1{id}/get/responses/200/links/lost: The link is left out, because the document has no operation nobody.",
            ],
            run.Error.Split("keyway: warning: ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        );
    }

    [Theory]
    [InlineData("12.0", "(12)")]
    [InlineData("1e3", "(1000)")]
    public async Task A_links_constant_may_spell_a_whole_number_with_a_fraction(string constant, string code)
    {
        string document = $$"""
            { "openapi": "3.1.0", "info": { "title": "A", "version": "1" }, "paths": { "/a": { "get": {
              "operationId": "a/get",
              "parameters": [{ "name": "depth", "in": "query", "schema": { "type": "integer" } }],
              "responses": { "200": {
                "description": "d",
                "content": { "application/json": { "schema": { "type": "string" } } },
                "links": { "deeper": { "operationId": "a/get", "parameters": { "depth": {{constant}} } } }
              } }
            } } } }
            """;

        Command run = (await ImportAsync(_folder.Write("a.json", document))).AssertSuccess();

        Assert.Equal("", run.Error);
        string[] files = Directory.GetFiles(_folder.Root, "*.cs", SearchOption.AllDirectories);
        Assert.Contains(code, string.Concat(files.Select(File.ReadAllText)), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_operation_that_no_template_can_say_is_left_out_aloud()
    {
        Command run = (await ImportAsync(_folder.Write("a.yaml", Small + "  /{a}{b}: { get: {} }"))).AssertSuccess();
        Assert.Equal("Operations: 1 (1 left out)", run.Lines[0]);
        Assert.Contains("#/paths/~1{a}{b}/get: The operation is left out", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "a.yaml#: It is no OpenAPI document")]
    [InlineData("openapi: 4.0.0", "a.yaml#/openapi: Version 4.0.0 is not")]
    [InlineData(Start + "paths: [\n  a: b: c", "a.yaml, line 4: It is not valid YAML")]
    [InlineData("{ \"openapi\": \"3.0.0\",\n \"paths\": }", "a.yaml, line 2: It is not valid JSON")]
    [InlineData(Start + "paths: []", "#/paths: It must be an object")]
    [InlineData(Start + "paths: { a: {} }", "#/paths/a: A path must start with a slash")]
    [InlineData(Start + "paths: { /a: { GET: {} } }", "#/paths/~1a/GET: It is no field of a path")]
    [InlineData(
        Start + "paths: { /a: { get: { parameters: [{ name: x }] } } }",
        "#/paths/~1a/get/parameters/0: A parameter needs"
    )]
    [InlineData(Start + "paths: { /a: { get: { parameters: [{ name: x, in: query, style: odd }] } } }", "odd")]
    [InlineData(
        Start + "paths: { /a: { get: { parameters: [{ name: x, in: query, required: yes }] } } }",
        "0/required: It must be true or false"
    )]
    [InlineData(
        Start + "paths: { /a: { get: { responses: { ok: {} } } } }",
        "#/paths/~1a/get/responses: OK is no status"
    )]
    [InlineData(Start + "paths: { /a: { $ref: '#/paths/~1a' } }", "leads back to itself")]
    [InlineData(Start + "paths: { /a: { $ref: 'gone.yaml' } }", "#/paths/~1a/$ref: gone.yaml is no file")]
    [InlineData(
        Start + "paths: { /a: { get: { parameters: [{ name: x, in: query, schema: { $ref: '#/nowhere' } }] } } }",
        "schema/$ref: The reference #/nowhere leads to nothing"
    )]
    [InlineData(
        Start + "paths: { /a: { get: { parameters: [{ name: x, in: query, schema: { type: text } }] } } }",
        "schema/type: \"text\" is not object"
    )]
    [InlineData(
        Start
            + "x: { allOf: [{ $ref: '#/x' }] }\npaths: { /a: { get: { parameters: [{ name: x, in: query, schema: { $ref: '#/x' } }] } } }",
        "#/x: The schema is a part of itself"
    )]
    public async Task A_bad_document_gets_its_place_and_cause_and_changes_nothing(string document, string error)
    {
        _folder.Write("out/Mine.cs", "mine");
        Command run = await ImportAsync(_folder.Write("a.yaml", document));
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(error, run.Error, StringComparison.Ordinal);
        Assert.Equal(["Mine.cs"], Written().Keys);
    }

    [Fact]
    public async Task Deep_nesting_and_swelling_aliases_are_refused()
    {
        Assert.Contains(
            "a.yaml, line 3:",
            (await ImportAsync(_folder.Write("a.yaml", Start + "x: " + new string('[', 100_000)))).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "line 3:",
            (
                await ImportAsync(_folder.Write("a.yaml", $"{Start}x: {new string('[', 300)}{new string(']', 300)}"))
            ).Error,
            StringComparison.Ordinal
        );
        string bomb = string.Concat(
            Enumerable.Range(1, 30).Select(i => $"x{i}: &a{i} [*a{i - 1}, *a{i - 1}, *a{i - 1}]\n")
        );
        Assert.Contains(
            "keyway: error:",
            (await ImportAsync(_folder.Write("a.yaml", $"{Small}x0: &a0 [1]\n{bomb}"))).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_second_import_replaces_only_what_an_import_wrote()
    {
        (await ImportAsync(_folder.Write("a.yaml", Small))).AssertSuccess();
        _folder.Write("out/Models/Mine.cs", "mine");
        (await ImportAsync(_folder.Write("a.yaml", Start + "paths: { /c: { get: {} } }"))).AssertSuccess();
        Assert.Equal(["IC.cs", "Models/Mine.cs", "Small.cs", "keyway-import.lock"], Written().Keys);

        _folder.Write("out/IB.cs", "mine");
        SortedDictionary<string, string> before = Written();
        Assert.Contains(
            "IB.cs is in the way",
            (await ImportAsync(_folder.Write("a.yaml", Small))).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(before, Written());
    }

    [Fact]
    public async Task Names_stay_when_the_document_grows()
    {
        (await ImportAsync(_folder.Write("a.yaml", Small))).AssertSuccess();
        string[] before = [.. Declarations()];

        // Each newcomer stands first, and wants a name that is given.
        (
            await ImportAsync(
                _folder.Write(
                    "a.yaml",
                    Small
                        .Replace("{ user_id:", "{ userId: { type: integer }, user_id:", StringComparison.Ordinal)
                        .Replace(
                            "paths:\n",
                            """
                            components: { schemas: { BGetResponse: { properties: { y: { properties: { x: { type: number } } } } } } }
                            paths:
                              /a: { get: { operationId: b.get, responses: { 200: { description: d, content: { application/json: { schema: { $ref: "#/components/schemas/BGetResponse" } } } } } } }

                            """,
                            StringComparison.Ordinal
                        )
                )
            )
        ).AssertSuccess();
        Assert.Empty(before.Except(Declarations()));
        Assert.Contains("Models/BGetResponse.cs: public long? UserId2 { get; init; }", Declarations());

        SortedDictionary<string, string> grown = Written();
        (await ImportAsync(_folder.PathOf("a.yaml"))).AssertSuccess();
        Assert.Equal(grown, Written());

        IEnumerable<string> Declarations() =>
            Written()
                .SelectMany(file =>
                    file.Value.Split('\n')
                        .Where(line =>
                            line.Contains("public ", StringComparison.Ordinal)
                            || line.Contains("Async(", StringComparison.Ordinal)
                        )
                        .Select(line => $"{file.Key}: {line.Trim()}")
                );
    }

    [Fact]
    public async Task Callbacks_and_unnamed_cases_keep_their_names_when_others_come_before_them()
    {
        static string Path(string name, string cases) =>
            $"  /{name}: {{ post: {{ callbacks: {{ done: {{ url: {{ post: {{ summary: of {name}, requestBody: {{ content: {{ application/json: {{ schema: {{ oneOf: [{cases}] }} }} }} }} }} }} }} }} }} }}\n";
        const string Cases = "{ type: string }, { required: [url], properties: { url: { type: string } } }";
        (await ImportAsync(_folder.Write("a.yaml", $"{Start}paths:\n{Path("b", Cases)}"))).AssertSuccess();
        string before = Written()["Models/DonePayloadObject.cs"];

        (
            await ImportAsync(
                _folder.Write(
                    "a.yaml",
                    $"{Start}paths:\n{Path("a", "{ type: string }, { type: integer }")}{Path("b", "{ required: [file], properties: { file: { type: string } } }, " + Cases)}"
                )
            )
        ).AssertSuccess();
        Assert.Equal(before, Written()["Models/DonePayloadObject.cs"]);
        Assert.Contains(
            "of b</summary>\n    Task DoneAsync(DonePayload payload",
            Written()["ISmallWebhooks.cs"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_names_in_an_earlier_releases_lock_file_are_kept()
    {
        // Each has a suffix that no import would choose.
        _folder.Write("out/keyway-import.lock", Checkout.Read("tests/Stored/1.0/keyway-import.lock"));
        (await ImportAsync(Checkout.PathOf("tests/Stored/1.0/imported.yaml"))).AssertSuccess();
        string code = string.Concat(
            Written().Where(file => file.Key.EndsWith(".cs", StringComparison.Ordinal)).Select(file => file.Value)
        );
        string[] names =
        [
            .. JsonNode.Parse(Checkout.Read("tests/Stored/1.0/keyway-import.lock"))!["names"]!
                .AsObject()
                .Where(scope => scope.Key != "paths")
                .SelectMany(scope => scope.Value!.AsObject())
                .Select(name => name.Key),
        ];
        Assert.Equal(
            (19, 19),
            (
                names.Length,
                names.Count(name =>
                    name.EndsWith("Kept", StringComparison.Ordinal)
                    && code.Contains(name, StringComparison.OrdinalIgnoreCase)
                )
            )
        );
    }

    [Fact]
    public async Task A_document_saved_in_other_ordinary_ways_imports_alike()
    {
        const string Json = """
            { // A comment, and a trailing comma.
              "openapi": "3.0.3", "info": { "title": "Small API" }, "paths": { "/b": { "get": { "operationId": "b/get", "summary": "Th\u00e9", "responses": { "200": { "content": { "application/json; charset=utf-8": {
              "schema": { "properties": { "user_id": { "type": "string" }, "size": { "properties": { "x": { "type": "number" } } } } } } } } } } } }, }
            """;
        string merged =
            "---\nx-shared: &named { operationId: b/get }\n"
            + Small.Replace("operationId: b/get", "<<: *named", StringComparison.Ordinal)
            + "...\n";
        (await ImportAsync(_folder.Write("a.yaml", Small))).AssertSuccess();
        SortedDictionary<string, string> expected = Written();
        foreach (
            var (text, encoding) in new[]
            {
                (Small.ReplaceLineEndings("\r\n"), Encoding.UTF8),
                (Small, Encoding.Unicode),
                (Json, Encoding.BigEndianUnicode),
                (merged, Encoding.UTF8),
            }
        )
        {
            Directory.Delete(_folder.PathOf("out"), recursive: true);
            await File.WriteAllTextAsync(_folder.PathOf("a #%41.txt"), text, encoding);
            (await ImportAsync(_folder.PathOf("a #%41.txt"))).AssertSuccess();
            Assert.Equal(expected, Written());
        }
    }

    [Fact]
    public async Task Include_picks_operations_and_a_pattern_that_fits_none_is_an_error()
    {
        string kennel = Checkout.PathOf("tests/Keyway.Import.Tests/Documents/Kennel.yaml");
        Assert.Equal(
            ["Operations: 3", "Webhooks: 0"],
            (await ImportAsync(kennel, "--include", "owners/get", "--include", "/forms/*", "--namespace", "My.Space"))
                .AssertSuccess()
                .Lines[..2]
        );
        Assert.DoesNotContain("Models/Pet.cs", Written().Keys);
        Assert.Contains("namespace My.Space;", Written()["Models/Owner.cs"], StringComparison.Ordinal);
        Assert.Contains(
            "--include cats fits no",
            (await ImportAsync(kennel, "--include", "cats")).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_remote_reference_is_fetched_only_when_asked_for_and_cannot_name_a_local_file()
    {
        int fetched = 0;
        string local = new Uri(_folder.Write("local.yaml", "get: {}")).AbsoluteUri;
        await using Site site = await Site.StartAsync(_ => { }, app => app.MapGet("/{name}", (string name) =>
                {
                    fetched++;
                    return name == "item" ? "get: { operationId: far/get }" : $"$ref: {local}";
                }));
        string document = _folder.Write("a.yaml", $"{Start}paths: {{ /a: {{ $ref: '{site.Address}item' }} }}");
        Assert.Contains(
            "is remote. To fetch it, pass --allow-remote",
            (await ImportAsync(document)).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(0, fetched);

        (await ImportAsync(document, "--allow-remote")).AssertSuccess();
        Assert.Contains("IFar.cs", Written().Keys);
        Assert.Contains(
            "a remote document may not name",
            (
                await ImportAsync(
                    _folder.Write("a.yaml", $"{Start}paths: {{ /a: {{ $ref: '{site.Address}sly' }} }}"),
                    "--allow-remote"
                )
            ).Error,
            StringComparison.Ordinal
        );
    }

    private Task<Command> ImportAsync(string document, params string[] more) =>
        Command.DotnetAsync(
            _folder.Root,
            [Command.Built("Keyway.Tool"), "import", document, "--output", "out", .. more]
        );

    private SortedDictionary<string, string> Written() =>
        new(
            Directory
                .EnumerateFiles(_folder.PathOf("out"), "*", SearchOption.AllDirectories)
                .ToDictionary(
                    file => Path.GetRelativePath(_folder.PathOf("out"), file).Replace('\\', '/'),
                    File.ReadAllText
                ),
            StringComparer.Ordinal
        );
}
