namespace Keyway.Tool.Import;

/// <summary>
/// The folder that an import writes to. It replaces or deletes only files that an import wrote, and only when all new
/// files are ready.
/// </summary>
internal sealed class OutputFolder
{
    private readonly string _root;

    public OutputFolder(string root)
    {
        if (File.Exists(root))
        {
            throw new ToolException($"{root} is a file, not a folder.");
        }

        _root = root;
        FormerLedger = Ledger.Read(PathOf(Ledger.FileName));
    }

    /// <summary>What the last import into this folder left in its lock file.</summary>
    public Ledger FormerLedger { get; }

    /// <summary>Lists what new files would change in the declarations that the last import wrote.</summary>
    public string[] ListChanges(Dictionary<string, string> sources) =>
        [
            .. FormerLedger
                .Files.Where(IsWhereImportsWrite)
                .AsParallel()
                .AsOrdered()
                .SelectMany(file => ChangesIn(file, sources.GetValueOrDefault(file))),
        ];

    /// <summary>Writes the C# files and the lock file, and deletes what is left over from the last import.</summary>
    /// <param name="sources">The text of each C# file, by its path within the folder.</param>
    /// <param name="names">The names to keep for the next import.</param>
    public void Write(Dictionary<string, string> sources, NameRegistry names)
    {
        CheckNothingIsInTheWay(sources.Keys);
        string[] stalePaths = FindStalePaths(sources);

        var ledger = new Ledger(Ledger.CurrentVersion, [.. sources.Keys.Order(StringComparer.Ordinal)], names.Given);
        var files = new Dictionary<string, string>(sources) { [Ledger.FileName] = ledger.ToJson() };

        // The files are first written to a folder aside, so that a full disk fails before any file has changed.
        string staging = Directory.CreateDirectory(PathOf($".keyway-import-{Guid.NewGuid():N}")).FullName;
        try
        {
            StagedFile[] changed = StageChangedFiles(files, stalePaths, staging);
            Array.ForEach(stalePaths, File.Delete);
            MoveIntoPlace(changed);
        }
        finally
        {
            Directory.Delete(staging, recursive: true);
        }
    }

    private IEnumerable<string> ChangesIn(string file, string? after)
    {
        if (!IsFromImport(PathOf(file)))
        {
            return [];
        }

        string before = File.ReadAllText(PathOf(file)).ReplaceLineEndings("\n");
        return before == after ? [] : SignatureChanges.Between(file, before, after);
    }

    private void CheckNothingIsInTheWay(IEnumerable<string> files)
    {
        string? obstacle = files.Select(PathOf).FirstOrDefault(path => Path.Exists(path) && !IsFromImport(path));
        string modelsFolder = PathOf(ImportedFiles.ModelsFolder);
        if (obstacle is null && File.Exists(modelsFolder))
        {
            obstacle = modelsFolder;
        }

        if (obstacle is not null)
        {
            throw new ToolException(
                $"{obstacle} is in the way, and no import wrote it. Move it, or choose another --output."
            );
        }
    }

    private string[] FindStalePaths(Dictionary<string, string> sources) =>
        FormerLedger
            .Files.Where(file => !sources.ContainsKey(file) && IsWhereImportsWrite(file))
            .Select(PathOf)
            .Where(IsFromImport)
            .ToArray();

    /// <summary>
    /// Whether a file is directly in the output folder or in Models. Anyone can edit the lock file, and an entry such
    /// as <c>../Other.cs</c> must not get a file outside deleted.
    /// </summary>
    private static bool IsWhereImportsWrite(string file)
    {
        bool isInRootOrModels = file.Split('/') is [_] or [ImportedFiles.ModelsFolder, _];
        return isInRootOrModels && !file.Contains('\\', StringComparison.Ordinal);
    }

    /// <summary>
    /// Writes the files that have changed to the staging folder. A file that is up to date is left alone and keeps its
    /// modification time, so that builds stay incremental.
    /// </summary>
    private StagedFile[] StageChangedFiles(Dictionary<string, string> files, string[] stalePaths, string staging)
    {
        return files
            .Select((file, i) => new StagedFile(file.Value, Path.Combine(staging, $"{i}.tmp"), PathOf(file.Key)))
            .AsParallel()
            .Where(file => !IsUpToDate(file, stalePaths))
            .Select(WriteToStaging)
            .ToArray();
    }

    private static StagedFile WriteToStaging(StagedFile file)
    {
        File.WriteAllText(file.StagingPath, file.Text);
        return file;
    }

    private static bool IsUpToDate(StagedFile file, string[] stalePaths)
    {
        // Suppose that Pet.cs is renamed to PET.cs. Where the file system ignores case, PET.cs seems to exist. But that
        // is the stale Pet.cs, which is about to be deleted, so the file must be written again.
        if (!File.Exists(file.FinalPath) || stalePaths.Contains(file.FinalPath, StringComparer.OrdinalIgnoreCase))
        {
            return false;
        }

        return File.ReadAllText(file.FinalPath).ReplaceLineEndings("\n") == file.Text;
    }

    private static void MoveIntoPlace(StagedFile[] files)
    {
        foreach (string folder in files.Select(file => Path.GetDirectoryName(file.FinalPath)!).Distinct())
        {
            Directory.CreateDirectory(folder);
        }

        foreach (StagedFile file in files)
        {
            File.Move(file.StagingPath, file.FinalPath, overwrite: true);
        }
    }

    private static bool IsFromImport(string path) =>
        File.Exists(path) && File.ReadLines(path).FirstOrDefault() == CSharpFile.Header;

    private string PathOf(string file) => Path.Combine(_root, file);

    /// <summary>A file's text, the place where it waits, and the place where it belongs.</summary>
    private sealed record StagedFile(string Text, string StagingPath, string FinalPath);
}
