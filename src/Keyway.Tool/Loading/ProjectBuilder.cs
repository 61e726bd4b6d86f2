using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace Keyway.Tool.Loading;

/// <summary>
/// Gets from the path that the user gave to an assembly. A project file, or a folder that holds one, is built with
/// <c>dotnet build</c>. Any other file is taken to be the assembly itself.
/// </summary>
internal static class ProjectBuilder
{
    /// <summary>Gives the full path of the assembly.</summary>
    public static async Task<string> AssemblyOfAsync(string path, CancellationToken cancellationToken)
    {
        string file = Directory.Exists(path) ? OnlyProjectIn(path) : path;
        if (!File.Exists(file))
        {
            throw new ToolException($"{file} does not exist.");
        }

        string fullPath = Path.GetFullPath(file);
        bool isProject = file.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase);
        return isProject ? await BuildAsync(fullPath, cancellationToken) : fullPath;
    }

    private static string OnlyProjectIn(string folder)
    {
        string[] projects = Directory.GetFiles(folder, "*.csproj");
        if (projects.Length != 1)
        {
            throw new ToolException($"{folder} holds {projects.Length} project files. Name one.");
        }

        return projects[0];
    }

    private static async Task<string> BuildAsync(string project, CancellationToken cancellationToken)
    {
        using Process build = Process.Start(BuildCommand(project))!;
        using CancellationTokenRegistration killOnCancel = cancellationToken.Register(() =>
            build.Kill(entireProcessTree: true)
        );

        // Both streams are read at once, or the build could block on the one that is full.
        Task<string> readingOutput = build.StandardOutput.ReadToEndAsync(cancellationToken);
        Task<string> readingErrors = build.StandardError.ReadToEndAsync(cancellationToken);
        string output = await readingOutput;
        string errors = await readingErrors;
        await build.WaitForExitAsync(cancellationToken);
        if (build.ExitCode != 0)
        {
            string errorLines = LinesWithErrors(output + "\n" + errors);
            throw new ToolException($"{project} does not build.\n{errorLines}");
        }

        // The last line is the answer to --getProperty:TargetPath.
        string assembly = output.Trim().Split('\n')[^1];
        if (!File.Exists(assembly))
        {
            throw new ToolException($"{project} builds no single assembly. Build it, and name the assembly.");
        }

        return assembly;
    }

    private static ProcessStartInfo BuildCommand(string project)
    {
        string[] arguments =
        [
            "build",
            project,
            "--artifacts-path",
            BuildFolderOf(project),
            // --getProperty prints the assembly's path. Without an explicit target it would do so without building.
            "-t:Build",
            "--getProperty:TargetPath",
            "-nodeReuse:false",
            "-p:GenerateDocumentationFile=true",
            "-p:TreatWarningsAsErrors=false",
            // A project that exports after each build can test this property, and skip that step in this build.
            "-p:KeywayExport=true",
        ];
        return new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = Path.GetDirectoryName(project),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }

    // The tool builds with other settings than the user does, such as XML docs. So it builds into a folder of its own
    // for each project, which leaves the user's incremental build alone.
    private static string BuildFolderOf(string project)
    {
        string applicationData = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.Create
        );
        string hashOfPath = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(project)));
        return Path.Combine(applicationData, "keyway", hashOfPath[..16]);
    }

    private static string LinesWithErrors(string log)
    {
        IEnumerable<string> lines = log.Split('\n')
            .Where(line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
            .Distinct();
        return string.Join('\n', lines);
    }
}
