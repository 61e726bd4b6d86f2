using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

/// <summary>An export promises no more of an <c>IResult</c> than the result's type declares.</summary>
public sealed class HttpResultExportTests
{
    [Fact]
    public async Task OpenAPI_has_the_statuses_of_a_typed_result_and_none_of_its_properties()
    {
        string document = await ExportAsync(OwnAssembly, nameof(Doorway), "openapi");
        JsonNode paths = JsonNode.Parse(document)!["paths"]!;

        Assert.Equal(
            ["200 application/json", "404", "409 application/problem+json", "default */*"],
            ResponsesOf("/find")
        );
        Assert.Equal(["2XX */*", "default */*"], ResponsesOf("/deny"));
        Assert.DoesNotContain("statusCode", document, StringComparison.Ordinal);

        IEnumerable<string> ResponsesOf(string path) =>
            paths[path]!["post"]!["responses"]!
                .AsObject()
                .Select(response => $"{response.Key} {response.Value!["content"]?.AsObject().Single().Key}".TrimEnd());
    }

    [Fact]
    public async Task TypeScript_leaves_the_action_out_and_says_why()
    {
        Command export = await KeywayAsync(OwnAssembly, "--schema", nameof(Doorway), "--format", "typescript");

        Assert.Contains("knock", export.AssertSuccess().Output, StringComparison.Ordinal);
        Assert.DoesNotContain("deny", export.Output, StringComparison.Ordinal);
        Assert.Contains("deny is left out: it returns an IResult", export.Error, StringComparison.Ordinal);
        Assert.Contains("find is left out: it returns an IResult", export.Error, StringComparison.Ordinal);
    }
}

[Schema]
public sealed partial class Doorway;

[Path<Doorway>]
public interface IDoorway
{
    string Knock();

    IResult Deny();

    [Failure("locked", Status = 409)]
    Task<Results<Ok<string>, NotFound>> Find(int id);
}
