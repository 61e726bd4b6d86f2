namespace Keyway.Tool.Import;

/// <summary>
/// Loads the main document and each file that a reference leads to, once. It decides which files may be read: local
/// files only for a local document, and HTTP addresses only with <c>--allow-remote</c>.
/// </summary>
internal sealed class DocumentLoader
{
    private const int MostFiles = 10_000;
    private const int MostMebibytes = 128;
    private const int MostBytes = MostMebibytes * 1024 * 1024;

    private readonly Dictionary<string, DocumentNode> _rootsByAddress = [];
    private readonly bool _allowRemote;

    public DocumentLoader(string mainPath, bool allowRemote)
    {
        _allowRemote = allowRemote;
        if (!File.Exists(mainPath))
        {
            string advice = mainPath.Contains("://", StringComparison.Ordinal) ? " Download the document first." : "";
            throw new ToolException($"{mainPath} is no file.{advice}");
        }

        // A label is the file's name in messages. The main document has none, so its places read "#/info".
        Uri file = AddressOf(mainPath);
        Main = DocumentNode.RootOf(DocumentParser.Parse(ReadFile(mainPath), mainPath), file, label: "");
        _rootsByAddress[file.AbsoluteUri] = Main;
    }

    /// <summary>The root of the main document.</summary>
    public DocumentNode Main { get; }

    /// <summary>The root of the file that holds a node.</summary>
    public DocumentNode RootAbove(DocumentNode node) => _rootsByAddress[node.File.AbsoluteUri];

    /// <summary>Loads the file at an address, which may be relative to the file of the reference.</summary>
    public DocumentNode Load(DocumentNode reference, string address)
    {
        if (!Uri.TryCreate(reference.File, address, out Uri? file))
        {
            throw reference.Fault($"{address} is no address.");
        }

        if (_rootsByAddress.TryGetValue(file.AbsoluteUri, out DocumentNode? known))
        {
            return known;
        }

        if (ReasonToRefuse(file, reference.File) is { } reason)
        {
            throw reference.Fault($"{address} {reason}.");
        }

        string label = IsLocal(file) ? PathFromMainDocument(file) : file.AbsoluteUri;
        byte[] bytes = IsLocal(file) ? ReadFile(file.LocalPath) : Fetch(reference, file);
        var root = DocumentNode.RootOf(DocumentParser.Parse(bytes, label), file, label);
        _rootsByAddress[file.AbsoluteUri] = root;
        return root;
    }

    private string? ReasonToRefuse(Uri file, Uri referringFile)
    {
        if (_rootsByAddress.Count >= MostFiles)
        {
            return $"would be more than {MostFiles} files";
        }

        if (IsLocal(file) && !referringFile.IsFile)
        {
            return "is a local file, which a remote document may not name";
        }

        if (IsLocal(file))
        {
            return File.Exists(file.LocalPath) ? null : "is no file";
        }

        if (file.Scheme is not ("http" or "https"))
        {
            return "is neither a local file nor an HTTP address";
        }

        return _allowRemote ? null : "is remote. To fetch it, pass --allow-remote";
    }

    private string PathFromMainDocument(Uri file)
    {
        string mainFolder = Path.GetDirectoryName(Main.File.LocalPath)!;
        return Path.GetRelativePath(mainFolder, file.LocalPath).Replace('\\', '/');
    }

    /// <summary>Whether the address is a file on this machine, and not one on a network share.</summary>
    private static bool IsLocal(Uri file) => file is { IsFile: true, IsUnc: false, Host: "" };

    /// <summary>Escapes each part of the path, or a % or a # in a folder's name would be read as URI syntax.</summary>
    private static Uri AddressOf(string path)
    {
        char[] separators = ['/', Path.DirectorySeparatorChar];
        IEnumerable<string> parts = Path.GetFullPath(path)
            .Split(separators, StringSplitOptions.RemoveEmptyEntries)
            .Select(part => IsDriveLetter(part) ? part : Uri.EscapeDataString(part));
        return new Uri("file:///" + string.Join('/', parts));
    }

    private static bool IsDriveLetter(string pathPart) => pathPart is [_, ':'];

    private static byte[] ReadFile(string path)
    {
        FileInfo file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        if (file.Length > MostBytes)
        {
            throw new ToolException($"{path} is larger than the limit of {MostMebibytes} MiB.");
        }

        // A device or a pipe says that its length is zero, and reading it might never end.
        return file.Length == 0 ? [] : File.ReadAllBytes(path);
    }

    private static byte[] Fetch(DocumentNode reference, Uri address)
    {
        using var client = new HttpClient
        {
            MaxResponseContentBufferSize = MostBytes,
            Timeout = TimeSpan.FromSeconds(60),
        };
        try
        {
            return client.GetByteArrayAsync(address).GetAwaiter().GetResult();
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException)
        {
            throw reference.Fault($"{address} could not be fetched. {exception.Message}");
        }
    }
}
