namespace Keyway.Import.Tests;

/// <summary>
/// A program outside the checkout, of imported code and one file of the Programs folder. Warnings are errors in it.
/// </summary>
internal sealed class UserProject : IDisposable
{
    private readonly Scratch _folder = new();

    public string PathOf(string relative) => _folder.PathOf(relative);

    public Task<Command> ImportAsync(string document, string name, params string[] more) =>
        Command.DotnetAsync(
            _folder.Root,
            [Command.Built("Keyway.Tool"), "import", document, "--output", name, "--name", name, .. more]
        );

    public async Task BuildAsync(string program)
    {
        File.Copy(Checkout.PathOf($"tests/Keyway.Import.Tests/Programs/{program}.cs"), _folder.PathOf("Program.cs"));
        _folder.Write(
            "User.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk.Web">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
                <AnalysisLevel>latest-recommended</AnalysisLevel>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{Command.Built("Keyway")};{Command.Built("Keyway.Http")}" />
                <Analyzer Include="{Command.Built("Keyway.Generator")}" />
              </ItemGroup>
            </Project>
            """
        );
        (await Command.DotnetAsync(_folder.Root, "build", "--output", "bin")).AssertSuccess();
    }

    public async Task<string[]> RunAsync(params string[] arguments) =>
        (await Command.DotnetAsync(_folder.Root, ["bin/User.dll", .. arguments])).AssertSuccess().Lines;

    public void Dispose() => _folder.Dispose();
}
