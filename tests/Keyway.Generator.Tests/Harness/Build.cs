using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Tests;

/// <summary>Source put through the compiler with our generator and analyzers, at the strictest warning level.</summary>
internal sealed class Build
{
    public const string UserFile = "User.cs";

    public static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    public static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers =
    [
        .. typeof(KeywayGenerator)
            .Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(DiagnosticAnalyzerAttribute)))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!),
    ];

    public static readonly ISourceGenerator JsonGenerator = (
        (IIncrementalGenerator)
            Assembly
                .LoadFrom(
                    typeof(Build)
                        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                        .Single(metadata => metadata.Key == "JsonGenerator")
                        .Value!
                )
                .CreateInstance("System.Text.Json.SourceGeneration.JsonSourceGenerator")!
    ).AsSourceGenerator();

    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Keyway;
        """;

    private static readonly ImmutableArray<MetadataReference> Framework =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Keyway.Generator", StringComparison.Ordinal))
            .Where(path => !IsOfTestFramework(Path.GetFileName(path)))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Build[] _references;

    private Build(CSharpCompilation input, Build[] references, IEnumerable<ISourceGenerator> otherGenerators)
    {
        _references = references;
        GeneratorDriver driver = CSharpGeneratorDriver
            .Create([new KeywayGenerator().AsSourceGenerator(), .. otherGenerators], parseOptions: ParseOptions)
            .RunGeneratorsAndUpdateCompilation(
                input,
                out Compilation output,
                out ImmutableArray<Diagnostic> fromGenerator
            );
        Output = output;
        Generated = driver.GetRunResult().Results[0].GeneratedSources;
        Diagnostics =
        [
            .. fromGenerator
                .Concat(output.WithAnalyzers(Analyzers).GetAllDiagnosticsAsync().GetAwaiter().GetResult())
                .Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })
                // The SDK hides these two, which a library built for an older .NET gives.
                .Where(diagnostic => diagnostic.Id is not ("CS1701" or "CS1702"))
                // Test sources go undocumented; generated code may not.
                .Where(diagnostic =>
                    !(
                        diagnostic.Id == "CS1591"
                        && (diagnostic.Location.SourceTree?.FilePath == UserFile || IsPartOfUserType(diagnostic))
                    )
                )
                .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start),
        ];
    }

    public Compilation Output { get; }

    public ImmutableArray<GeneratedSourceResult> Generated { get; }

    public ImmutableArray<Diagnostic> Diagnostics { get; }

    public static Build Of(string source, params Build[] references) => new(Input(source, references), references, []);

    public static Build Of(CSharpCompilation input, params ISourceGenerator[] otherGenerators) =>
        new(input, [], otherGenerators);

    /// <summary>Builds the declarations with a method whose statements <see cref="RunAsync"/> runs.</summary>
    public static Build Program(string declarations, string statements, params Build[] references) =>
        Of(
            $$"""
            {{declarations}}
            #pragma warning disable CS1998, CS0436
            internal static class Entry { public static async global::System.Threading.Tasks.Task<object?> Run() {
            {{statements}}
            } }
            """,
            references
        );

    public static CSharpCompilation Input(string source, params Build[] references) =>
        CSharpCompilation.Create(
            $"Assembly{references.Length}",
            [
                CSharpSyntaxTree.ParseText(source, ParseOptions, UserFile),
                CSharpSyntaxTree.ParseText(Usings, ParseOptions, "Usings.cs"),
            ],
            [.. Framework, .. references.Select(reference => MetadataReference.CreateFromImage(reference.Emit()))],
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable,
                warningLevel: 9999,
                allowUnsafe: true
            )
        );

    public Build AssertClean()
    {
        Assert.True(Diagnostics.IsEmpty, Report());
        return this;
    }

    /// <summary>
    /// Asserts that this is the only diagnostic, and that it stands on the line that ends in "// here".
    /// </summary>
    public Diagnostic AssertOnly(string id, string messagePart = "")
    {
        Assert.True(Diagnostics.Length == 1, Report());
        return AssertFailsHere(id, messagePart);
    }

    /// <summary>As <see cref="AssertOnly"/>, but the compiler may add errors of its own on the same line.</summary>
    public Diagnostic AssertFailsHere(string id, string messagePart = "")
    {
        Assert.True(
            Diagnostics.All(diagnostic => LineOf(diagnostic).EndsWith("// here", StringComparison.Ordinal)),
            Report()
        );
        Assert.True(
            Diagnostics.Count(diagnostic =>
                diagnostic.Id == id || diagnostic.Id.StartsWith("KW", StringComparison.Ordinal)
            ) == 1,
            Report()
        );
        Diagnostic found = Assert.Single(Diagnostics, diagnostic => diagnostic.Id == id);
        Assert.Equal(DiagnosticSeverity.Error, found.Severity);
        Assert.Contains(messagePart, found.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
        return found;
    }

    /// <summary>Asserts that the build is clean, and runs it.</summary>
    public Task<object?> RunAsync() => AssertClean().RunDespiteDiagnosticsAsync();

    public Task<object?> RunDespiteDiagnosticsAsync() =>
        (Task<object?>)Load(new AssemblyLoadContext(null)).GetType("Entry")!.GetMethod("Run")!.Invoke(null, null)!;

    public Assembly Load(AssemblyLoadContext context)
    {
        foreach (
            Build reference in _references.Where(reference =>
                context.Assemblies.All(loaded => loaded.GetName().Name != reference.Output.AssemblyName)
            )
        )
        {
            reference.Load(context);
        }

        return context.LoadFromStream(new MemoryStream(Emit()));
    }

    // The analyzers treat a project that references a test framework as a test project.
    private static bool IsOfTestFramework(string file) =>
        file.StartsWith("xunit.", StringComparison.Ordinal) || file.Contains("TestPlatform", StringComparison.Ordinal);

    private static string LineOf(Diagnostic diagnostic) =>
        diagnostic
            .Location.SourceTree?.GetText()
            .Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start)
            .ToString()
        ?? "";

    private static bool IsPartOfUserType(Diagnostic diagnostic) =>
        LineOf(diagnostic).TrimStart().StartsWith("partial ", StringComparison.Ordinal);

    private byte[] Emit()
    {
        using var image = new MemoryStream();
        Assert.True(Output.Emit(image).Success, Report());
        return image.ToArray();
    }

    private string Report() =>
        Diagnostics.IsEmpty
            ? "No diagnostics."
            : string.Join("\n", Diagnostics.Select(diagnostic => $"{diagnostic}\n    {LineOf(diagnostic).Trim()}"));
}
