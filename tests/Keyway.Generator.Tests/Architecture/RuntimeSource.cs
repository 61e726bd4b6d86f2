using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Tests;

/// <summary>A place where the runtime's source names a type or a member.</summary>
/// <param name="Folder">The top folder of the file that uses the symbol.</param>
/// <param name="Symbol">What is used.</param>
/// <param name="Place">The file and the line.</param>
internal sealed record SymbolUse(string Folder, ISymbol Symbol, string Place)
{
    public override string ToString() => $"{Place} uses {Symbol}";
}

/// <summary>The source of src/Keyway, as the compiler understands it.</summary>
internal static class RuntimeSource
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly string Root = Checkout.PathOf("src/Keyway");

    public static string[] Files { get; } = Directory.GetFiles(Root, "*.cs", SearchOption.AllDirectories);

    /// <summary>Every use in code. Links in XML docs do not count.</summary>
    public static IReadOnlyList<SymbolUse> Uses { get; } = FindUses();

    public static string FolderOf(string file) =>
        Path.GetRelativePath(Root, file).Split(Path.DirectorySeparatorChar)[0];

    /// <summary>
    /// The folders that declare a symbol: none for the framework's, and perhaps several for a partial type.
    /// </summary>
    public static string[] FoldersOf(ISymbol symbol) =>
        [.. symbol.OriginalDefinition.DeclaringSyntaxReferences.Select(part => FolderOf(part.SyntaxTree.FilePath))];

    private static List<SymbolUse> FindUses()
    {
        SyntaxTree[] trees = [.. Files.Select(file => Parse(File.ReadAllText(file), file))];
        var compilation = CSharpCompilation.Create(
            "Runtime",
            [.. trees, Parse(ImplicitUsings, "Usings.cs")],
            FrameworkReferences()
        );

        List<SymbolUse> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                if (model.GetSymbolInfo(name).Symbol is { Kind: not SymbolKind.Namespace } symbol)
                {
                    int line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                    string place = $"{Path.GetRelativePath(Root, tree.FilePath)}:{line}";
                    uses.Add(new SymbolUse(FolderOf(tree.FilePath), symbol, place));
                }
            }
        }

        return uses;
    }

    private static SyntaxTree Parse(string text, string path) =>
        CSharpSyntaxTree.ParseText(text, Build.ParseOptions, path);

    private static IEnumerable<MetadataReference> FrameworkReferences() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Keyway", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
}
