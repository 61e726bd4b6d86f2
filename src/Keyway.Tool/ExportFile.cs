using DiffPlex.Renderer;

namespace Keyway.Tool;

/// <summary>
/// The file that <c>keyway export --output</c> names. Line ends do not count when it is compared with a new export,
/// because Git may have changed them.
/// </summary>
internal static class ExportFile
{
    /// <summary>Writes the text. A file that already has it is left alone, so that file watchers stay quiet.</summary>
    public static async Task UpdateAsync(string path, string text, CancellationToken cancellationToken)
    {
        if (await ReadIfExistsAsync(path, cancellationToken) == text)
        {
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

        // The write cannot be cancelled, so that it never leaves half a file.
        await File.WriteAllTextAsync(path, text, CancellationToken.None);
    }

    /// <summary>Fails unless the file has the text. Any difference is printed first.</summary>
    public static async Task CheckAsync(string path, string text, CancellationToken cancellationToken)
    {
        string? existing = await ReadIfExistsAsync(path, cancellationToken);
        if (existing is null)
        {
            throw new ToolException($"{path} does not exist. Run the same command without --check.");
        }

        if (existing != text)
        {
            string diff = UnidiffRenderer.GenerateUnidiff(existing, text, path, "the schema", ignoreWhitespace: false);
            await Console.Out.WriteAsync(diff);
            throw new ToolException($"{path} is stale. Run the same command without --check.");
        }
    }

    private static async Task<string?> ReadIfExistsAsync(string path, CancellationToken cancellationToken)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        string text = await File.ReadAllTextAsync(path, cancellationToken);
        return text.ReplaceLineEndings("\n");
    }
}
