[assembly: AssemblyFixture(typeof(Keyway.EndToEnd.Tests.Packages))]

namespace Keyway.EndToEnd.Tests;

/// <summary>The packages, built once from the checkout into a folder outside it.</summary>
public sealed class Packages : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Lazy<Task<Command>> _packing;

    public Packages() => _packing = new(() => Command.DotnetAsync(null, "pack", "--no-build", "-c", Configuration, "-o", Feed));

    public string Feed => _scratch.PathOf("feed");

    private static string Configuration => new DirectoryInfo(AppContext.BaseDirectory).Name == "release" ? "Release" : "Debug";

    /// <summary>Writes a console project that knows Keyway only as packages, and gives its folder.</summary>
    public async Task<string> CreateProjectAsync(string name, string[] packages, string properties = "", string sdk = "Microsoft.NET.Sdk")
    {
        (await _packing.Value).AssertSuccess();

        // Its own package folder, or an earlier build of the same version would be used.
        return Path.GetDirectoryName(_scratch.Write($"{name}/{name}.csproj", $"""
            <Project Sdk="{sdk}">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{_scratch.PathOf("packages")}</RestorePackagesPath>
                {properties}
              </PropertyGroup>
              <ItemGroup>
                {string.Concat(packages.Select(package => $"""<PackageReference Include="{package}" Version="*" />"""))}
              </ItemGroup>
            </Project>
            """))!;
    }

    public void Dispose() => _scratch.Dispose();
}
