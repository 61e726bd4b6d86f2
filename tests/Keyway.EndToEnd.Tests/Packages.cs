[assembly: AssemblyFixture(typeof(Keyway.EndToEnd.Tests.Packages))]

namespace Keyway.EndToEnd.Tests;

/// <summary>The packages, built once from the checkout into a folder outside it.</summary>
public sealed class Packages : IDisposable
{
    /// <summary>The package that gives a project the C# 15 compiler.</summary>
    public const string CSharp15Compiler = "Microsoft.Net.Compilers.Toolset";

    private readonly Scratch _scratch = new();
    private readonly Lazy<Task<Command>> _packing;

    public Packages() =>
        _packing = new(() => Command.DotnetAsync(null, "pack", "--no-build", "-c", Configuration, "-o", Feed));

    public string Feed => _scratch.PathOf("feed");

    /// <summary>The folder to restore into. In the user's own, an earlier build of the same version would be used.</summary>
    public string Cache => _scratch.PathOf("packages");

    public static string Configuration =>
        new DirectoryInfo(AppContext.BaseDirectory).Name == "release" ? "Release" : "Debug";

    public async Task PackAsync() => (await _packing.Value).AssertSuccess();

    /// <summary>Writes a console project that knows Keyway only as packages, and gives its folder.</summary>
    public async Task<string> CreateProjectAsync(
        string name,
        string[] packages,
        string properties = "",
        string sdk = "Microsoft.NET.Sdk"
    )
    {
        await PackAsync();

        return Path.GetDirectoryName(
            _scratch.Write(
                $"{name}/{name}.csproj",
                $"""
                <Project Sdk="{sdk}">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType>
                    <TargetFramework>net10.0</TargetFramework>
                    <Nullable>enable</Nullable>
                    <ImplicitUsings>enable</ImplicitUsings>
                    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                    <NuGetAudit>false</NuGetAudit>
                    <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                    <RestorePackagesPath>{Cache}</RestorePackagesPath>
                    {properties}
                  </PropertyGroup>
                  <ItemGroup>
                    {string.Concat(packages.Select(ReferenceTo))}
                  </ItemGroup>
                </Project>
                """
            )
        )!;
    }

    /// <summary>
    /// Publishes a file of the Programs folder as Native AOT, with warnings as errors, and gives the executable.
    /// </summary>
    public async Task<string> PublishNativeAsync(string name, string[] packages, string sdk = "Microsoft.NET.Sdk")
    {
        Needs.Program("clang");
        string project = await CreateProjectAsync(
            name,
            packages,
            "<PublishAot>true</PublishAot><TrimmerSingleWarn>false</TrimmerSingleWarn><InvariantGlobalization>true</InvariantGlobalization>",
            sdk
        );
        File.Copy(
            Checkout.PathOf($"tests/Keyway.EndToEnd.Tests/Programs/{name}.cs"),
            Path.Combine(project, "Program.cs")
        );
        if (packages.Contains(CSharp15Compiler))
        {
            AddCSharp15Part(name, project);
        }

        Command publish = (await Command.DotnetAsync(project, "publish", "-o", "out")).AssertSuccess();
        Assert.DoesNotContain("warning", publish.Output, StringComparison.OrdinalIgnoreCase);
        return Path.Combine(project, "out", name);
    }

    public void Dispose() => _scratch.Dispose();

    private static string ReferenceTo(string package)
    {
        string version = package switch
        {
            CSharp15Compiler => "5.12.0",
            _ when package.StartsWith("Keyway", StringComparison.Ordinal) => "*",
            _ => "10.0.12",
        };
        return $"""<PackageReference Include="{package}" Version="{version}" />""";
    }

    private static void AddCSharp15Part(string name, string project)
    {
        string[] files =
        [
            $"tests/Keyway.EndToEnd.Tests/Programs/{name}.cs15.cs",
            "tests/Keyway.CSharp15.Tests/Fixtures/Polyfills.cs",
        ];
        foreach (string file in files)
        {
            File.Copy(Checkout.PathOf(file), Path.Combine(project, Path.GetFileName(file)));
        }

        File.WriteAllText(
            Path.Combine(project, "Directory.Build.props"),
            "<Project><PropertyGroup><LangVersion>15</LangVersion></PropertyGroup></Project>"
        );
    }
}
