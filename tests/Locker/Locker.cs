using System.Text.Json.Serialization;

namespace Keyway.Testing;

[Schema(JsonContext = typeof(LockerJson))]
public sealed partial class Locker;

[Path<Locker>]
public static class LockerActions
{
    public static Task<long> Store(Stream file) => PatternStream.CountMatchingAsync(file);

    public static async Task<string> StoreLabelled(StreamedFile file, string label) =>
        $"{label} {await PatternStream.CountMatchingAsync(file.Stream)}";

    public static Stream Fetch(long length) => new PatternStream(length);

    [Http("PUT", "/notes/{id}")]
    public static string Change(int id, string text) => $"{id} {text}";
}

[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(int))]
[JsonSerializable(typeof(string))]
internal sealed partial class LockerJson : JsonSerializerContext;
