namespace Keyway.Tool.Tests;

/// <summary>Runs keyway and the Node tools as users do.</summary>
internal static class Tools
{
    public static string OwnAssembly => typeof(Tools).Assembly.Location;

    public static Task<Command> KeywayAsync(params string[] arguments) =>
        Command.DotnetAsync(null, [Command.Built("Keyway.Tool"), "export", .. arguments]);

    public static async Task<string> ExportAsync(string assembly, string schema, string format, params string[] more) =>
        (await KeywayAsync([assembly, "--schema", schema, "--format", format, .. more])).AssertSuccess().Output;

    /// <summary>Runs a script, given from tests/node or by its full path. Nothing may phone home.</summary>
    public static Task<Command> NodeAsync(string? folder, string script, params string[] arguments)
    {
        var start = Command.Describe(
            Needs.Node(),
            [Path.Combine(Checkout.PathOf("tests/node"), script), .. arguments],
            folder
        );
        (start.Environment["REDOCLY_TELEMETRY"], start.Environment["REDOCLY_SUPPRESS_UPDATE_NOTICE"]) = ("off", "true");
        return Command.RunAsync(start);
    }

    /// <summary>Compiles the folder's files into JavaScript beside them, with more than --strict asks for.</summary>
    public static async Task CompileAsync(Scratch folder, string compiler = "typescript") =>
        (await TryCompileAsync(folder, compiler)).AssertSuccess();

    public static Task<Command> TryCompileAsync(Scratch folder, string compiler)
    {
        folder.Write("package.json", """{ "type": "module" }""");
        folder.Write(
            "tsconfig.json",
            """
            { "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext", "types": [], "skipLibCheck": true,
              "noUncheckedIndexedAccess": true, "exactOptionalPropertyTypes": true, "erasableSyntaxOnly": true, "verbatimModuleSyntax": true } }
            """
        );
        File.Copy(Checkout.PathOf("tests/node/typescript/check.ts"), folder.PathOf("check.ts"), overwrite: true);
        return NodeAsync(folder.Root, $"node_modules/{compiler}/bin/tsc", "-p", ".");
    }

    public static void CopyScript(Scratch folder, string name) =>
        File.Copy(Checkout.PathOf($"tests/node/typescript/{name}"), folder.PathOf(name));
}
