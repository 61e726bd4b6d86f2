using System.Text.Json.Nodes;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

public sealed class FileAndHeaderExportTests
{
    private static readonly Lazy<Task<string>> Document = new(() =>
        ExportAsync(OwnAssembly, nameof(Depository), "openapi")
    );

    [Fact]
    public async Task A_streamed_file_is_binary_as_a_body_and_as_a_part()
    {
        JsonNode paths = JsonNode.Parse(await Document.Value)!["paths"]!;

        JsonNode form = paths["/label"]!["post"]!["requestBody"]!["content"]!["multipart/form-data"]!;
        JsonNode upload = paths["/files/{id}"]!["put"]!["requestBody"]!["content"]!["application/octet-stream"]!;
        JsonNode download = paths["/files/{id}"]!["get"]!["responses"]!["200"]!["content"]!["image/png"]!;

        Assert.Equal("binary", (string?)form["schema"]!["properties"]!["file"]!["format"]);
        Assert.Equal("binary", (string?)upload["schema"]!["format"]);
        Assert.Equal("binary", (string?)download["schema"]!["format"]);
    }

    [Fact]
    public async Task A_response_lists_the_results_headers()
    {
        JsonNode response = JsonNode.Parse(await Document.Value)!["paths"]!["/files/{id}"]!["put"]!["responses"]![
            "204"
        ]!;

        Assert.Equal(
            ["ETag True string ", "Last-Modified False string http-date"],
            response["headers"]!
                .AsObject()
                .Select(header =>
                    $"{header.Key} {(bool?)header.Value!["required"] ?? false} {header.Value["schema"]!["type"]} {header.Value["schema"]!["format"]}"
                )
        );
        Assert.Null(response["content"]);
    }
}

[Schema]
public sealed partial class Depository;

[Path<Depository>]
public interface IDepositedFiles
{
    [Http("PUT", "/files/{id}", Status = 204)]
    FileVersion Store(int id, Stream bytes);

    [Http("GET", "/files/{id}", Produces = "image/png")]
    StreamedFile Fetch(int id);

    void Label(StreamedFile file, string label);
}

public sealed record FileVersion([InHeader("ETag")] string Tag, [InHeader("Last-Modified")] DateTimeOffset? Changed);
