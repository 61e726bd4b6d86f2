using System.Text.Encodings.Web;
using System.Text.Json;

namespace Keyway.Tool.Import;

/// <summary>What an import leaves for the next one.</summary>
/// <param name="Version">The version of this format.</param>
/// <param name="Files">The files that it wrote.</param>
/// <param name="Names">By scope, the places in the document that each name stands for.</param>
internal sealed record Ledger(
    int Version,
    string[] Files,
    SortedDictionary<string, SortedDictionary<string, string[]>> Names
);

/// <summary>The folder that an import writes to. It touches only files that an import wrote, and only when all is ready.</summary>
internal sealed class OutputFolder
{
    public const string LedgerFile = "keyway-import.lock";

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly string _root;

    public OutputFolder(string root)
    {
        _root = root;
        string path = Path.Combine(root, LedgerFile);
        try
        {
            Former =
                File.Exists(root) ? throw new ToolException($"{root} is a file, not a folder.")
                : !File.Exists(path) ? new(1, [], [])
                : JsonSerializer.Deserialize<Ledger>(File.ReadAllText(path), Format) is { Version: 1 } ledger
                && !ledger.Files.Contains(null)
                && ledger.Names.Values.All(scope => scope?.Values.All(keys => keys?.Contains(null) == false) == true)
                    ? ledger
                : throw new JsonException("It is not of version 1.");
        }
        catch (JsonException exception)
        {
            throw new ToolException(
                $"{path} cannot be read. {JsonText.Reason(exception)} Restore it, or delete it to choose all names afresh."
            );
        }
    }

    public Ledger Former { get; }

    public void Write(Dictionary<string, string> files, Names names)
    {
        if (
            files
                .Keys.Select(PathOf)
                .Where(path => Path.Exists(path) && !IsOurs(path))
                .Concat(new[] { PathOf("Models") }.Where(File.Exists))
                .FirstOrDefault() is
            { } foreign
        )
        {
            throw new ToolException(
                $"{foreign} is in the way, and no import wrote it. Move it, or choose another --output."
            );
        }

        string[] stale =
        [
            .. Former
                .Files.Where(file =>
                    !files.ContainsKey(file)
                    && (file.Split('/') is [_] or ["Models", _])
                    && !file.Contains('\\', StringComparison.Ordinal)
                )
                .Select(PathOf)
                .Where(IsOurs),
        ];
        files = new(files)
        {
            [LedgerFile] =
                JsonSerializer.Serialize(
                    new Ledger(1, [.. files.Keys.Order(StringComparer.Ordinal)], names.Given),
                    Format
                ) + "\n",
        };

        // A full disk then fails before any file has changed. One that is current keeps its time, so that builds stay incremental.
        string staging = Directory.CreateDirectory(PathOf($".keyway-import-{Guid.NewGuid():N}")).FullName;
        try
        {
            (string Staged, string Final)[] changed =
            [
                .. files
                    .Index()
                    .AsParallel()
                    .Where(file => !IsCurrent(file.Item.Key, file.Item.Value))
                    .Select(file =>
                    {
                        string staged = Path.Combine(staging, $"{file.Index}.tmp");
                        File.WriteAllText(staged, file.Item.Value);
                        return (staged, PathOf(file.Item.Key));
                    }),
            ];
            Array.ForEach(stale, File.Delete);
            Array.ForEach([.. changed.Select(file => Path.GetDirectoryName(file.Final)!).Distinct()], folder =>
                Directory.CreateDirectory(folder)
            );
            Array.ForEach(changed, file => File.Move(file.Staged, file.Final, overwrite: true));
        }
        finally
        {
            Directory.Delete(staging, recursive: true);
        }

        // Where the file system ignores case, a file that is renamed only in case is both stale and there.
        bool IsCurrent(string file, string text) =>
            File.Exists(PathOf(file))
            && !stale.Contains(PathOf(file), StringComparer.OrdinalIgnoreCase)
            && File.ReadAllText(PathOf(file)).ReplaceLineEndings("\n") == text;
    }

    private static bool IsOurs(string path) =>
        File.Exists(path) && File.ReadLines(path).FirstOrDefault() == Code.Header;

    private string PathOf(string file) => Path.Combine(_root, file);
}
