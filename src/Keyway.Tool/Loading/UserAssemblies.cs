using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Loading;

/// <summary>Loads the user's assembly and what it depends on. Keyway and the frameworks are the tool's own, so that types match.</summary>
internal sealed class UserAssemblies(string path) : AssemblyLoadContext
{
    private static readonly HashSet<string> Shared =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(file => !file.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal))
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Append("Keyway"),
    ];

    public static Assembly Load(string path)
    {
        try
        {
            return new UserAssemblies(path).LoadFromAssemblyPath(path);
        }
        catch (BadImageFormatException)
        {
            throw new ToolException($"{path} is neither a C# project nor a .NET assembly.");
        }
    }

    protected override Assembly? Load(AssemblyName name)
    {
        if (name.Name == "Keyway" && name.Version > typeof(ActionInfo).Assembly.GetName().Version)
        {
            throw new ToolException(
                $"{path} uses Keyway {name.Version}, which is newer than this tool. Update the tool."
            );
        }

        string beside = Path.Combine(Path.GetDirectoryName(path)!, name.Name + ".dll");
        return
            Shared.Contains(name.Name!)
            || (File.Exists(beside) ? beside : InPackages(name.Name + ".dll")) is not { } file
            ? null
            : LoadFromAssemblyPath(file);
    }

    // A library's build leaves its packages in the cache, and lists them.
    private string? InPackages(string file)
    {
        string list = Path.ChangeExtension(path, ".deps.json");
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        return !File.Exists(list)
            ? null
            : JsonNode.Parse(File.ReadAllText(list))!["targets"]!
                .AsObject()
                .SelectMany(target => target.Value!.AsObject())
                .SelectMany(package =>
                    (package.Value!["runtime"]?.AsObject() ?? []).Select(asset =>
                        Path.Combine(cache, package.Key.ToLowerInvariant(), asset.Key)
                    )
                )
                .FirstOrDefault(candidate => Path.GetFileName(candidate) == file && File.Exists(candidate));
    }
}
