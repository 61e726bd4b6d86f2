using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Reports what the generator's parsers find wrong with schemas, path types, actions and links. The generator itself
/// discards those findings, because their source locations move with every edit and would defeat its cache.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        DiagnosticRules.BadPathType,
        DiagnosticRules.BadAction,
        DiagnosticRules.DuplicateName,
        DiagnosticRules.NameTaken,
        DiagnosticRules.LinkToNothing,
        DiagnosticRules.BadFrom,
        DiagnosticRules.BadName,
        DiagnosticRules.BadJsonContext,
        DiagnosticRules.RouteTaken,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // Another tool may have written the schema, and a fault there must not pass unseen.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(StartCompilation);
    }

    private static void StartCompilation(CompilationStartAnalysisContext start)
    {
        // Duplicate names show only in the whole schema, so the whole project is checked, once. Each type then reports
        // the faults that lie inside it, because editors show the diagnostics of a symbol while the user types.
        var allFaults = new Lazy<IReadOnlyList<Diagnostic>>(() => DeclarationCheck.FindAllFaults(start.Compilation));
        start.RegisterSymbolAction(context => AnalyzeType(context, allFaults), SymbolKind.NamedType);
    }

    private static void AnalyzeType(SymbolAnalysisContext context, Lazy<IReadOnlyList<Diagnostic>> allFaults)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!UserTypes.IsSchemaOrPathType(type))
        {
            ReportStrayName(context, type);
            ReportStrayAttributes(context, type);
            return;
        }

        foreach (Diagnostic fault in allFaults.Value)
        {
            if (IsResponsibleFor(type, fault.Location))
            {
                context.ReportDiagnostic(fault);
            }
        }
    }

    /// <summary>Whether the type is the innermost schema or path type around the location.</summary>
    private static bool IsResponsibleFor(INamedTypeSymbol type, Location location)
    {
        if (!Encloses(type, location))
        {
            return false;
        }

        return !UserTypes
            .Within(type)
            .Any(nested => UserTypes.IsSchemaOrPathType(nested) && Encloses(nested, location));
    }

    private static bool Encloses(INamedTypeSymbol type, Location location)
    {
        return type
            .DeclaringSyntaxReferences.Where(part => part.SyntaxTree == location.SourceTree)
            .Any(part => part.Span.Contains(location.SourceSpan));
    }

    /// <summary>[Method] on a type counts only on the path type itself, not on a base or an implementation.</summary>
    private static void ReportStrayName(SymbolAnalysisContext context, INamedTypeSymbol type)
    {
        if (type.HasAttribute(MetadataNames.MethodAttribute))
        {
            const string Reason = "it has [Method] but no [Path]. Add one, or move [Method] to the path type.";
            context.ReportDiagnostic(
                Diagnostic.Create(DiagnosticRules.BadPathType, type.Locations[0], type.ShortName(), Reason)
            );
        }
    }

    /// <summary>
    /// [Method] and [Next] do nothing in a class that is neither a path type nor a base of a path type.
    /// </summary>
    private static void ReportStrayAttributes(SymbolAnalysisContext context, INamedTypeSymbol type)
    {
        // Only concrete classes that the user wrote are checked. An interface or an abstract class may be the base of a
        // path type in another project, which cannot be seen from here.
        if (type.TypeKind != TypeKind.Class || type.IsAbstract || GeneratedFiles.IsGenerated(type))
        {
            return;
        }

        IMethodSymbol? marked = type.GetMembers().OfType<IMethodSymbol>().FirstOrDefault(IsMarkedDirectly);
        if (marked is null || IsBaseOfSchemaOrPathType(type, context.Compilation))
        {
            return;
        }

        string method = $"{type.Name}.{marked.Name}";
        string reason =
            $"it has [Method] or [Next], but {type.Name} has no [Path]. "
            + "Add one, or move the attribute to the path interface.";
        context.ReportDiagnostic(Diagnostic.Create(DiagnosticRules.BadAction, marked.Locations[0], method, reason));
    }

    // An override is skipped, because it may inherit [Method] or [Next] from a path class, where they do belong.
    private static bool IsMarkedDirectly(IMethodSymbol method) =>
        !method.GetAttributes().IsEmpty && !method.IsOverride && ActionMethods.IsMarkedAsAction(method);

    private static bool IsBaseOfSchemaOrPathType(INamedTypeSymbol type, Compilation compilation)
    {
        return UserTypes
            .SchemasAndPathTypes(compilation)
            .SelectMany(declared => declared.SelfAndBases())
            .Any(baseType => baseType.OriginalDefinition.IsSameAs(type));
    }
}
