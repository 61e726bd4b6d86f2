using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits <see cref="TrimmingRoot"/>s as parts of a method that trimming keeps. For an action's roots, that method is
/// the constructor of its key. For the roots of handlers, it is an initializer of their module.
/// </summary>
internal static class TrimmingRootEmitter
{
    private const string CodeAnalysis = "global::System.Diagnostics.CodeAnalysis";
    private const string Members = CodeAnalysis + ".DynamicallyAccessedMemberTypes";

    public static SourceText EmitModuleInitializer(EquatableArray<TrimmingRoot> roots)
    {
        const string Header = "[global::System.Runtime.CompilerServices.ModuleInitializer] internal static void Keep()";

        SourceWriter writer = SourceWriter.StartPlainFile();
        writer.OpenBlock("file static class GuardsOnHandlers");
        EmitMethod(writer, Header, roots);
        return writer.Finish();
    }

    public static void EmitMethod(SourceWriter writer, string header, EquatableArray<TrimmingRoot> roots)
    {
        writer.Line("// The runtime finds guards and unions' cases by reflection, so trimming must keep these places.");
        foreach (TrimmingRoot root in roots.Where(root => root.Kind != TrimmingRootKind.Type))
        {
            writer.Line(Attribute(root));
        }

        // [DynamicDependency] cannot keep a type that has no member. Looking the type up by its name can.
        writer.OpenBlock(header);
        foreach (TrimmingRoot root in roots.Where(root => root.Kind == TrimmingRootKind.Type))
        {
            writer.Line(Statement(root));
        }

        writer.CloseBlock();
    }

    private static string Attribute(TrimmingRoot root)
    {
        string members = root.Kind switch
        {
            TrimmingRootKind.Interfaces => $"{Members}.Interfaces",
            TrimmingRootKind.NonPublicMethods => $"{Members}.NonPublicMethods",
            TrimmingRootKind.Constructors => $"{Members}.PublicConstructors | {Members}.NonPublicConstructors",
            TrimmingRootKind.UnionMembers => $"{Members}.PublicConstructors | {Members}.PublicProperties",
            _ => Identifiers.Literal(root.MethodName),
        };
        string type = Identifiers.Literal(root.Namespace + string.Join(".", root.TypeNames));
        string assembly = Identifiers.Literal(root.Assembly);
        return $"[{CodeAnalysis}.DynamicDependency({members}, {type}, {assembly})]";
    }

    private static string Statement(TrimmingRoot root)
    {
        string type = root.Namespace + string.Join("+", root.TypeNames);
        string qualifiedName = Identifiers.Literal($"{type}, {root.Assembly}");
        return $"global::System.Type.GetType({qualifiedName});";
    }
}
