using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Loading;

/// <summary>
/// Loads the user's assembly and what it depends on. Keyway and the frameworks are not loaded a second time: the user's
/// code gets the tool's own copies, so that its <see cref="ActionInfo"/> is the same type as ours.
/// </summary>
/// <param name="assemblyPath">The full path of the user's assembly.</param>
internal sealed class UserLoadContext(string assemblyPath) : AssemblyLoadContext
{
    private static readonly HashSet<string> SharedWithTool = [.. FrameworkAssemblyNames(), "Keyway"];

    public static Assembly LoadUserAssembly(string path)
    {
        try
        {
            return new UserLoadContext(path).LoadFromAssemblyPath(path);
        }
        catch (BadImageFormatException)
        {
            throw new ToolException($"{path} is neither a C# project nor a .NET assembly.");
        }
    }

    /// <summary>Loads a dependency. Returning null tells the runtime to use the tool's own copy.</summary>
    protected override Assembly? Load(AssemblyName name)
    {
        if (name.Name == "Keyway" && name.Version > typeof(ActionInfo).Assembly.GetName().Version)
        {
            throw new ToolException(
                $"{assemblyPath} uses Keyway {name.Version}, which is newer than this tool. Update the tool."
            );
        }

        if (SharedWithTool.Contains(name.Name!))
        {
            return null;
        }

        string fileName = name.Name + ".dll";
        string beside = Path.Combine(Path.GetDirectoryName(assemblyPath)!, fileName);
        string? file = File.Exists(beside) ? beside : FindInPackageCache(fileName);
        return file is null ? null : LoadFromAssemblyPath(file);
    }

    // The runtime lists every assembly that the tool can load. Those outside the tool's folder are the frameworks'.
    private static IEnumerable<string> FrameworkAssemblyNames()
    {
        string files = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!;
        return files
            .Split(Path.PathSeparator)
            .Where(file => !file.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal))
            .Select(file => Path.GetFileNameWithoutExtension(file));
    }

    // The build of a library does not copy its packages. It leaves them in NuGet's cache, and lists them in deps.json.
    private string? FindInPackageCache(string fileName)
    {
        string depsFile = Path.ChangeExtension(assemblyPath, ".deps.json");
        if (!File.Exists(depsFile))
        {
            return null;
        }

        JsonObject targets = JsonNode.Parse(File.ReadAllText(depsFile))!["targets"]!.AsObject();
        return targets
            .SelectMany(target => target.Value!.AsObject())
            .SelectMany(package => CachedAssembliesOf(package.Key, package.Value!))
            .FirstOrDefault(file => Path.GetFileName(file) == fileName && File.Exists(file));
    }

    /// <param name="nameAndVersion">The package's key in deps.json, such as <c>DiffPlex/1.9.0</c>.</param>
    /// <param name="package">The package's entry, which lists its assemblies by their paths inside it.</param>
    private static IEnumerable<string> CachedAssembliesOf(string nameAndVersion, JsonNode package)
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(home, ".nuget", "packages");
        JsonObject assemblies = package["runtime"]?.AsObject() ?? [];
        return assemblies.Select(assembly => Path.Combine(cache, nameAndVersion.ToLowerInvariant(), assembly.Key));
    }
}
