using System.Text.Encodings.Web;
using System.Text.Json;

namespace Keyway.Tool.Import;

/// <summary>
/// The content of the lock file, keyway-import.lock, which an import leaves for the next one. With it, the next import
/// keeps the same names and deletes the files that are no longer needed.
/// </summary>
/// <param name="Version">The version of this format.</param>
/// <param name="Files">The files that the import wrote.</param>
/// <param name="Names">
/// The C# names that the import gave out, by scope and then by name. A scope is a set of names that must differ, such
/// as the members of one type. Each name has the keys that identify what it stands for in the OpenAPI document.
/// </param>
internal sealed record Ledger(
    int Version,
    string[] Files,
    SortedDictionary<string, SortedDictionary<string, string[]>> Names
)
{
    public const string FileName = "keyway-import.lock";
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Reads a lock file. If there is no such file, the ledger is empty.</summary>
    public static Ledger Read(string path)
    {
        if (!File.Exists(path))
        {
            return new Ledger(CurrentVersion, Files: [], Names: []);
        }

        try
        {
            Ledger? ledger = JsonSerializer.Deserialize<Ledger>(File.ReadAllText(path), Format);
            if (ledger is null || ledger.Version != CurrentVersion || ledger.HoldsNull())
            {
                throw new JsonException($"It is not of version {CurrentVersion}.");
            }

            return ledger;
        }
        catch (JsonException exception)
        {
            string reason = JsonText.Reason(exception);
            throw new ToolException(
                $"{path} cannot be read. {reason} Restore it, or delete it to choose all names afresh."
            );
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Format) + "\n";

    /// <summary>
    /// Whether any collection holds null. The serializer refuses null for a property, but lets it through as an item of
    /// a collection.
    /// </summary>
    private bool HoldsNull()
    {
        if (Files.Contains(null) || Names.Values.Any(scope => scope is null))
        {
            return true;
        }

        return Names.Values.SelectMany(scope => scope.Values).Any(keys => keys is null || keys.Contains(null));
    }
}
