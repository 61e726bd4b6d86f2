using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Keyway.Import.Tests;

/// <summary>All public documents, imported into one program that is built once.</summary>
public sealed partial class ImportedCorpus : IDisposable
{
    private readonly UserProject _project = new();
    private Task? _building;

    /// <summary>By schema name. A file that other documents only refer to is none.</summary>
    public static Dictionary<string, string> Documents() =>
        Directory
            .EnumerateFiles(Needs.Corpus("openapi"), "*.*", SearchOption.AllDirectories)
            .Where(file => Version().IsMatch(File.ReadAllText(file)))
            .ToDictionary(file =>
                string.Concat(
                    Word()
                        .Matches(Path.ChangeExtension(Path.GetRelativePath(Needs.Corpus("openapi"), file), null))
                        .Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..])
                )
            );

    public async Task<string[]> RunAsync(params string[] arguments)
    {
        Dictionary<string, string> documents = Documents();
        await (_building ??= BuildAsync(documents));
        return await _project.RunAsync(arguments);
    }

    public void Dispose() => _project.Dispose();

    private async Task BuildAsync(Dictionary<string, string> documents)
    {
        await Parallel.ForEachAsync(documents, async (document, _) =>
            (await _project.ImportAsync(document.Value, document.Key, "--json-context")).AssertSuccess()
        );
        await _project.BuildAsync("Corpus");
    }

    [GeneratedRegex("""^\W*(openapi|swagger)"?:""", RegexOptions.Multiline)]
    private static partial Regex Version();

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Word();
}

public sealed partial class CorpusTests(ImportedCorpus corpus) : IClassFixture<ImportedCorpus>
{
    [Fact]
    public async Task Every_document_builds_with_every_operation_and_the_serializer_accepts_every_type()
    {
        // Counted in the text, apart from the importer: each line that is a verb and opens an object, unless that is a
        // schema or a list.
        IEnumerable<string> expected = ImportedCorpus
            .Documents()
            .Select(document => $"{document.Key} {Operation().Count(File.ReadAllText(document.Value))}");
        Assert.Equal(
            string.Join(", ", expected.Order(StringComparer.Ordinal)),
            string.Join(", ", (await corpus.RunAsync("actions")).Order(StringComparer.Ordinal))
        );
        Assert.True(expected.Count() >= 30);
    }

    [Fact]
    public async Task All_links_of_a_production_API_are_typed_and_bound() =>
        Assert.Equal(
            ["24 links, 24 bound", "companies.one c1 for consumer", "no owner"],
            await corpus.RunAsync("links")
        );

    [Theory]
    [InlineData("petstore", "readme/3.0/petstore.json")]
    [InlineData("trains", "readme/3.1/train-travel.json")]
    [InlineData("styles", "readme/3.0/parameters-style.json")]
    public async Task Prism_accepts_the_clients_requests_and_the_client_reads_its_answers(string tour, string document)
    {
        string prism = Checkout.PathOf("tests/node/node_modules/@stoplight/prism-cli/dist/index.js");
        using var folder = new Scratch();
        string served = folder.Write(
            "served.json",
            WithoutDelimitedObjects(await File.ReadAllTextAsync(Needs.Corpus("openapi/" + document)))
        );
        using RunningServer server = await RunningServer.StartAsync(
            Command.Describe(
                Needs.Node(),
                [prism, "mock", served, "--host", "127.0.0.1", "--port", "0", "--no-multiprocess"]
            )
        );
        Assert.Equal(["ok"], await corpus.RunAsync(tour, server.Address));
    }

    // Prism 5.14 crashes on any call of an operation that has one, so it checks only their lists.
    private static string WithoutDelimitedObjects(string json)
    {
        JsonNode document = JsonNode.Parse(json)!;
        foreach (
            JsonNode? operation in document["paths"]!
                .AsObject()
                .Where(path => path.Key.EndsWith("Delimited", StringComparison.Ordinal))
                .SelectMany(path => path.Value!.AsObject())
                .Select(verb => verb.Value)
        )
        {
            operation!["parameters"]?.AsArray().RemoveAll(parameter => (string?)parameter!["name"] == "object");
            operation["requestBody"]
                ?["content"]!["multipart/form-data"]!["schema"]!["properties"]!.AsObject()
                .Remove("object");
        }

        return document.ToJsonString();
    }

    [GeneratedRegex(
        """^\s*"?(get|put|post|delete|options|head|patch|trace)"?: *{?\r?\n(?!\s*(-|"?type"?:))""",
        RegexOptions.Multiline
    )]
    private static partial Regex Operation();
}

public sealed class GitHubWebhookTests
{
    [Fact]
    public async Task Real_deliveries_reach_their_typed_handlers_when_the_settings_are_lenient()
    {
        string deliveries = Needs.Corpus("webhooks/deliveries.jsonl");
        Needs.Node();
        using var project = new UserProject();
        Command import = (
            await project.ImportAsync(
                Checkout.PathOf("tests/node/node_modules/@octokit/openapi-webhooks/generated/api.github.com.json"),
                "GitHub"
            )
        ).AssertSuccess();
        Assert.Contains("Webhooks: 261", import.Lines);
        await project.BuildAsync("Deliveries");
        Assert.Equal(["273 of 273 handled"], await project.RunAsync(deliveries));
    }
}
