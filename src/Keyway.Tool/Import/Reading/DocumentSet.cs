using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>A document and the files that its references lead to.</summary>
internal sealed class DocumentSet
{
    private const int MostFiles = 10_000;
    private const int MostHops = 100;

    private readonly Dictionary<string, Node> _files = [];
    private readonly Dictionary<(Uri, string), Node> _targets = [];
    private readonly Dictionary<Node, Dictionary<string, Node>> _ids = [];
    private readonly bool _allowRemote;

    public DocumentSet(string path, bool allowRemote)
    {
        _allowRemote = allowRemote;
        if (!File.Exists(path))
        {
            throw new ToolException(
                $"{path} is no file.{(path.Contains("://", StringComparison.Ordinal) ? " Download the document first." : "")}"
            );
        }

        // From its parts, or a % or a # in a folder's name would be read as URI syntax.
        var file = new Uri(
            "file:///"
                + string.Join(
                    '/',
                    Path.GetFullPath(path)
                        .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries)
                        .Select(part => part is [_, ':'] ? part : Uri.EscapeDataString(part))
                )
        );
        Root = _files[file.AbsoluteUri] = new(DocumentText.Parse(ReadFile(path), path), file, "");
        foreach (
            Node component in ((Root["components"]?["schemas"] ?? Root["definitions"])?.Members ?? []).Where(schema =>
                schema["$ref"]?.Text is [not '#', ..]
            )
        )
        {
            Follow(component).Alias ??= component.Key;
        }
    }

    public Node Root { get; }

    /// <summary>What a value stands for: itself, unless it is a reference.</summary>
    public Node Follow(Node node)
    {
        Node target = node;
        for (int hops = 0; target["$ref"] is { } reference; hops++)
        {
            target =
                hops < MostHops
                    ? Target(reference, reference.Text)
                    : throw node.Fault("The reference leads back to itself.");
        }

        return target;
    }

    public Node Target(Node from, string? reference)
    {
        if (reference is null)
        {
            throw from.Fault("A reference must be a string.");
        }

        if (_targets.TryGetValue((from.File, reference), out Node? known))
        {
            return known;
        }

        string[] parts = reference.Split('#', 2);
        string fragment = Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? "");
        Node own = _files[from.File.AbsoluteUri];
        Node file = parts[0].Length == 0 ? own : Identified(own).GetValueOrDefault(parts[0]) ?? Load(from, parts[0]);
        Node? target = fragment is "" or ['/', ..]
            ? JsonPointer.Steps(fragment).Aggregate((Node?)file, (node, step) => node?[step])
            : Objects(file).FirstOrDefault(node => node["$anchor"]?.Text == fragment);
        return _targets[(from.File, reference)] = target
            ?? throw from.Fault($"The reference {reference} leads to nothing.");
    }

    private static IEnumerable<Node> Objects(Node node) =>
        node.Json is JsonObject ? node.Members.SelectMany(Objects).Prepend(node) : [];

    /// <summary>The schemas of a file by their $id, as it is spelled.</summary>
    private Dictionary<string, Node> Identified(Node file) =>
        _ids.TryGetValue(file, out var known)
            ? known
            : _ids[file] = Objects(file)
                .Where(node => node["$id"]?.Text is not null)
                .DistinctBy(node => node["$id"]!.Text)
                .ToDictionary(node => node["$id"]!.Text!);

    private Node Load(Node from, string address)
    {
        if (!Uri.TryCreate(from.File, address, out Uri? file))
        {
            throw from.Fault($"{address} is no address.");
        }

        if (_files.TryGetValue(file.AbsoluteUri, out Node? known))
        {
            return known;
        }

        bool isLocal = file is { IsFile: true, IsUnc: false, Host: "" };
        string? refusal =
            _files.Count >= MostFiles ? $"would be more than {MostFiles} files"
            : isLocal
                ? from.File.IsFile
                        ? File.Exists(file.LocalPath) ? null
                            : "is no file"
                    : "is a local file, which a remote document may not name"
            : file.Scheme is not ("http" or "https") ? "is neither a local file nor an HTTP address"
            : _allowRemote ? null
            : "is remote. To fetch it, pass --allow-remote";
        if (refusal is not null)
        {
            throw from.Fault($"{address} {refusal}.");
        }

        string label = isLocal
            ? Path.GetRelativePath(Path.GetDirectoryName(Root.File.LocalPath)!, file.LocalPath).Replace('\\', '/')
            : file.AbsoluteUri;
        return _files[file.AbsoluteUri] = new(
            DocumentText.Parse(isLocal ? ReadFile(file.LocalPath) : Fetch(from, file), label),
            file,
            label
        );
    }

    // Only as much as the file says that it has, so a device or a pipe gives nothing.
    private static byte[] ReadFile(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)).Length switch
        {
            0 => [],
            > DocumentText.MostBytes => throw new ToolException(
                $"{path} is larger than the limit of {DocumentText.MostBytes >> 20} MiB."
            ),
            _ => File.ReadAllBytes(path),
        };

    private static byte[] Fetch(Node from, Uri address)
    {
        using var client = new HttpClient
        {
            MaxResponseContentBufferSize = DocumentText.MostBytes,
            Timeout = TimeSpan.FromSeconds(60),
        };
        try
        {
            return client.GetByteArrayAsync(address).GetAwaiter().GetResult();
        }
        catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException)
        {
            throw from.Fault($"{address} could not be fetched. {exception.Message}");
        }
    }
}
