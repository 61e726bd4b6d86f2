namespace Keyway.Generator.Tests;

/// <summary>Each top folder of src/Keyway is a layer, and uses point one way. See docs/architecture.md.</summary>
public sealed class LayerTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Declarations"] = [],
        ["Core"] = ["Declarations"],
        ["CompilerServices"] = ["Declarations", "Core"],
        ["Json"] = ["Declarations", "Core"],
        ["Constraints"] = [],
        ["Validation"] = ["Declarations", "Core", "Json", "Constraints"],
        ["Shapes"] = ["Declarations", "Core", "Json", "Constraints"],
        ["Wire"] = ["Declarations", "Core", "Json"],
        ["Serving"] = ["Declarations", "Core", "Json", "Wire"],
        ["Calling"] = ["Declarations", "Core", "Json", "Wire"],
    };

    public static TheoryData<string> Layers => [.. MayUse.Keys];

    [Fact]
    public void Every_file_is_in_a_layer() =>
        Assert.Equal(MayUse.Keys.Order(), RuntimeSource.Files.Select(RuntimeSource.FolderOf).Distinct().Order());

    [Theory]
    [MemberData(nameof(Layers))]
    public void A_layer_uses_only_the_layers_below_it(string layer)
    {
        string[] allowed = [layer, .. MayUse[layer]];
        SymbolUse[] uses = [.. RuntimeSource.Uses.Where(use => use.Folder == layer)];

        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, IsForbidden);

        bool IsForbidden(SymbolUse use)
        {
            string[] declaringFolders = RuntimeSource.FoldersOf(use.Symbol);
            return declaringFolders.Length > 0 && !declaringFolders.Any(allowed.Contains);
        }
    }

    [Theory]
    [InlineData("System.Text.Json", "Json")]
    [InlineData("System.ComponentModel.DataAnnotations", "Validation")]
    [InlineData("Microsoft.Extensions.Logging", "Serving")]
    public void The_core_uses_no_library_of_a_later_layer(string library, string laterLayer)
    {
        SymbolUse[] uses = [.. RuntimeSource.Uses.Where(IsOfLibrary)];

        Assert.Contains(uses, use => use.Folder == laterLayer);
        Assert.DoesNotContain(uses, use => use.Folder is "Declarations" or "Core");

        bool IsOfLibrary(SymbolUse use)
        {
            string itsNamespace = use.Symbol.ContainingNamespace?.ToDisplayString() ?? "";
            return itsNamespace.StartsWith(library, StringComparison.Ordinal);
        }
    }
}
