using System;
using System.Collections;
using System.IO;
using System.Linq;
using System.Net.Http;
using System.Net.Http.Headers;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Threading;
using System.Threading.Tasks;
using Keyway;

// Gives each line of a file to the client of an imported schema, as the reply to its one action. For each it prints
// the error, or else the JSON that the result is written as and the case of each union in it.
Type schema = Assembly.GetExecutingAssembly().GetType($"{args[0]}Api.{args[0]}")!;
await (Task)typeof(Replies).GetMethod(nameof(Replies.ReadAsync))!.MakeGenericMethod(schema).Invoke(null, [args[1]])!;

internal sealed class Replies : HttpMessageHandler
{
    private string _reply = "";

    public static async Task ReadAsync<TSchema>(string file)
        where TSchema : ISchema<TSchema>
    {
        using var server = new Replies();
        using var http = new HttpClient(server) { BaseAddress = new Uri("http://127.0.0.1") };
        Dispatcher<TSchema> client = http.CreateDispatcher<TSchema>();
        string name = SchemaInfo.Of<TSchema>().Actions.Single().Name;
        Message<TSchema> call = new MessageSerializer<TSchema>().Read($$"""{"name":"{{name}}"}""").GetMessage();
        foreach (string reply in await File.ReadAllLinesAsync(file))
        {
            server._reply = reply;
            var outcome = new JsonObject();
            try
            {
                object? result = await client.SendAsync(call);
                var cases = new JsonArray();
                ListCases(result, "", cases);
                outcome["written"] = JsonSerializer.SerializeToNode(result);
                outcome["cases"] = cases;
            }
            catch (TransportException exception)
            {
                outcome["error"] = exception.Message;
            }

            Console.WriteLine(outcome.ToJsonString());
        }
    }

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var content = new StringContent(_reply, new MediaTypeHeaderValue("application/json"));
        return Task.FromResult(new HttpResponseMessage { Content = content });
    }

    private static void ListCases(object? value, string path, JsonArray cases)
    {
        switch (value)
        {
            case null or string or ValueType:
                break;
            case Union union:
                var further = union.GetType().GetProperties().Select(property => property.GetValue(union));
                foreach (object held in further.OfType<object>().Prepend(union.Value).Distinct())
                {
                    cases.Add(new JsonObject { ["path"] = path, ["type"] = held.GetType().Name });
                    ListCases(held, path, cases);
                }

                break;
            case IDictionary map:
                foreach (object key in map.Keys)
                {
                    ListCases(map[key], $"{path}/{key}", cases);
                }

                break;
            case Array items:
                for (int i = 0; i < items.Length; i++)
                {
                    ListCases(items.GetValue(i), $"{path}/{i}", cases);
                }

                break;
            default:
                foreach (PropertyInfo property in value.GetType().GetProperties())
                {
                    string? name = property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name;
                    ListCases(property.GetValue(value), $"{path}/{name}", cases);
                }

                break;
        }
    }
}
