using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

public sealed class ChatCompletionTests
{
    [Fact]
    public async Task A_chat_completion_streams_through_the_schema_imported_from_OpenAIs_document()
    {
        string document = Needs.Corpus("apis/openai/openapi.yaml");
        await using var server = await CannedServer.StartAsync(
            "text/event-stream",
            Chunk("Good") + Chunk("morning") + "data: [DONE]\n\n"
        );
        using var project = new UserProject();
        (await project.ImportAsync(document, "OpenAI", "--include", "createChatCompletion")).AssertSuccess();
        await project.BuildAsync("Chat");

        Assert.Equal(["Good", "morning"], await project.RunAsync(server.Address.ToString()));

        Assert.Equal(("/chat/completions", "text/event-stream"), (server.Target, server.Accept));
        JsonNode? expected = JsonNode.Parse(
            """{"model":"small","messages":[{"role":"user","content":"Hello"}],"stream":true}"""
        );
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(server.Body)), server.Body);
    }

    private static string Chunk(string text) =>
        $$"""
            data: {"id":"c1","object":"chat.completion.chunk","created":1,"model":"small","choices":[{"index":0,"delta":{"content":"{{text}}"},"finish_reason":null}]}


            """;
}
