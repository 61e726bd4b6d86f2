using System.Diagnostics;

namespace Keyway.EndToEnd.Tests;

/// <summary>Runs the README's example in the ways that a newcomer tries first.</summary>
public sealed class ReadmeExampleTests(Packages packages) : IDisposable
{
    private const string Printed = "Order { Id = 7, Sku = tea }";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_runs_as_a_file_based_app()
    {
        await packages.PackAsync();
        _folder.Write(
            "app.cs",
            $"""
            #:package Keyway@*
            #:property NuGetAudit=false
            #:property RestoreAdditionalProjectSources={packages.Feed}
            #:property RestorePackagesPath={packages.Cache}
            {Example()}
            """
        );
        ProcessStartInfo run = Command.Describe("dotnet", ["run", "app.cs"], _folder.Root);
        run.Environment["XDG_DATA_HOME"] = _folder.Root;

        Assert.Equal([Printed], (await Command.RunAsync(run)).AssertSuccess().Lines);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task It_runs_on_a_project_reference(bool alsoNamesTheGenerator)
    {
        string generator = $"""
            <ProjectReference Include="{Checkout.PathOf("src/Keyway.Generator/Keyway.Generator.csproj")}"
                              OutputItemType="Analyzer" ReferenceOutputAssembly="false" />
            """;
        _folder.Write("Program.cs", Example());
        _folder.Write(
            "App.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <ProjectReference Include="{Checkout.PathOf("src/Keyway/Keyway.csproj")}" />
                {(alsoNamesTheGenerator ? generator : "")}
              </ItemGroup>
            </Project>
            """
        );

        // Other tests are using the checkout's build, so it is neither restored nor built again.
        string[] leaveCheckoutAlone = ["-p:RestoreRecursive=false", "-p:BuildProjectReferences=false"];
        Command run = await Command.DotnetAsync(
            _folder.Root,
            ["run", "-c", Packages.Configuration, .. leaveCheckoutAlone]
        );

        Assert.Equal([Printed], run.AssertSuccess().Lines);
    }

    /// <summary>The example, which prints its order in place of the call that is meant to be refused.</summary>
    private static string Example()
    {
        string code = Checkout.Read("README.md").Split("```csharp\n")[1].Split("```")[0];
        string refused = code.Split('\n').Single(line => line.Contains("// error", StringComparison.Ordinal));
        return code.Replace(refused, "System.Console.WriteLine(order);", StringComparison.Ordinal);
    }
}
