using System;
using System.Net.Http;
using Keyway;
using OpenAIApi;

using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(args[0]) };
Dispatcher<OpenAI> openAI = http.CreateDispatcher<OpenAI>();
var request = new CreateChatCompletionRequest
{
    Model = new("small"),
    Messages = [new ChatCompletionRequestUserMessage { Content = "Hello" }],
    Stream = true,
};

await foreach (
    CreateChatCompletionStreamResponse chunk in openAI.SendAsync(OpenAI.Chat.CreateChatCompletionAsStream, request)
)
{
    Console.WriteLine(chunk.Choices[0].Delta.Content);
}
