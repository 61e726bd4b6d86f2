using System.Text.Encodings.Web;
using System.Text.Json;

namespace Keyway.Tool.Queue;

/// <summary>Prints a value as one line of JSON.</summary>
internal static class JsonLine
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Print<T>(T value) =>
        Console.WriteLine(TerminalText.Escape(JsonSerializer.Serialize(value, Options)));
}
