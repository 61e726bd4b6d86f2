using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Keyway;

// No code here creates a union, so only the generator's roots keep its constructors.
internal static class ZooTour
{
    public static async Task RunAsync()
    {
        string[] messages =
        [
            """{"name":"admit","content":{"name":"Rex","tricks":2}}""",
            """{"name":"admit","content":7.0}""",
            """{"name":"house","content":{"pets":[{"name":"Tom"}],"home":{"bars":9}}}""",
            """{"name":"report","content":{"$type":"Done","value":3}}""",
        ];
        var serializer = new MessageSerializer<Zoo>();
        foreach (string message in messages)
        {
            Console.WriteLine(serializer.Write(serializer.Read(message).GetMessage()));
        }

        Dispatcher<Zoo> zoo = new ZooHandlers().ToDispatcher(builder => builder.UseValidation());
        try
        {
            await zoo.SendJsonAsync("""{"name":"admit","content":{"name":"T"}}""");
        }
        catch (InvalidContentException invalid)
        {
            Console.WriteLine($"invalid: {invalid.Errors.Keys.Single()}");
        }
    }
}

[Schema(JsonContext = typeof(ZooJson))]
internal sealed partial class Zoo;

[Path<Zoo>]
internal static class Keepers
{
    public static Pet Admit(Pet pet) => pet;

    public static void House(Pen pen) { }

    public static void Report(Outcome<int> outcome) { }
}

internal union Pet(Cat, Dog, int);

internal sealed record Cat([RegularExpression("...+")] string Name);

internal sealed record Dog(string Name, int Tricks);

internal sealed record Pen(Pet[] Pets, Pet? Spare, Home Home);

internal closed record Home;

internal sealed record Cage(int Bars) : Home;

internal sealed record Pond(int Depth) : Home;

internal closed record Outcome<T>;

internal sealed record Done<T>(T Value) : Outcome<T>;

[JsonSerializable(typeof(Pen))]
[JsonSerializable(typeof(Pet))]
[JsonSerializable(typeof(Cat))]
[JsonSerializable(typeof(Dog))]
[JsonSerializable(typeof(Cage))]
[JsonSerializable(typeof(Pond))]
[JsonSerializable(typeof(Outcome<int>))]
[JsonSerializable(typeof(Done<int>))]
internal sealed partial class ZooJson : JsonSerializerContext;
