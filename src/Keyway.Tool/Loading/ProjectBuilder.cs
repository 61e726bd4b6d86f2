using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace Keyway.Tool.Loading;

/// <summary>Gets from what the user named to an assembly.</summary>
internal static class ProjectBuilder
{
    public static async Task<string> AssemblyOfAsync(string path, CancellationToken cancellationToken)
    {
        if (Directory.Exists(path))
        {
            string[] projects = Directory.GetFiles(path, "*.csproj");
            path =
                projects.Length == 1
                    ? projects[0]
                    : throw new ToolException($"{path} holds {projects.Length} project files. Name one.");
        }

        return !File.Exists(path) ? throw new ToolException($"{path} does not exist.")
            : path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase)
                ? await BuildAsync(Path.GetFullPath(path), cancellationToken)
            : Path.GetFullPath(path);
    }

    // The build needs XML docs, so it has a folder of its own and leaves the user's incremental build as it was.
    private static async Task<string> BuildAsync(string project, CancellationToken cancellationToken)
    {
        string folder = Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.Create
            ),
            "keyway",
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(project)))[..16]
        );
        var start = new ProcessStartInfo(
            "dotnet",
            [
                "build",
                project,
                "--artifacts-path",
                folder,
                "-t:Build",
                "--getProperty:TargetPath",
                "-nodeReuse:false",
                "-p:GenerateDocumentationFile=true",
                "-p:TreatWarningsAsErrors=false",
                "-p:KeywayExport=true",
            ]
        )
        {
            WorkingDirectory = Path.GetDirectoryName(project),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process build = Process.Start(start)!;
        using CancellationTokenRegistration stop = cancellationToken.Register(() =>
            build.Kill(entireProcessTree: true)
        );
        string[] said = await Task.WhenAll(
            build.StandardOutput.ReadToEndAsync(cancellationToken),
            build.StandardError.ReadToEndAsync(cancellationToken)
        );
        await build.WaitForExitAsync(cancellationToken);

        string assembly = said[0].Trim().Split('\n')[^1];
        IEnumerable<string> errors = string.Join('\n', said)
            .Split('\n')
            .Where(line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
            .Distinct();
        return build.ExitCode != 0 ? throw new ToolException($"{project} does not build.\n{string.Join('\n', errors)}")
            : File.Exists(assembly) ? assembly
            : throw new ToolException($"{project} builds no single assembly. Build it, and name the assembly.");
    }
}
