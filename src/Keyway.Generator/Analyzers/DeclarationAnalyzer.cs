using System.Collections.Immutable;
using Keyway.Generator.Model;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Reports what the generator's parsers find wrong with schemas, path types, actions and links.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Rules.BadPathType,
        Rules.BadAction,
        Rules.DuplicateName,
        Rules.NameTaken,
        Rules.LinkToNothing,
        Rules.BadFrom,
        Rules.BadName,
        Rules.BadJsonContext,
        Rules.RouteTaken,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // Another tool may have written the schema, and a fault there must not pass unseen.
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            // Duplicates show only in the whole schema, but each type reports its own, so that editors show them while typing.
            var all = new Lazy<IReadOnlyList<Diagnostic>>(() => Analyze(start.Compilation));
            start.RegisterSymbolAction(
                symbol =>
                {
                    if (IsDeclaration(symbol.Symbol))
                    {
                        foreach (
                            Diagnostic diagnostic in all.Value.Where(diagnostic =>
                                IsOwnedBy(symbol.Symbol, diagnostic.Location)
                            )
                        )
                        {
                            symbol.ReportDiagnostic(diagnostic);
                        }
                    }
                    else
                    {
                        ReportStrayAttributes(symbol);
                    }
                },
                SymbolKind.NamedType
            );
        });
    }

    /// <summary>[Method] and [Next] do nothing on a class that is no path type and is not meant as a base of one.</summary>
    private static void ReportStrayAttributes(SymbolAnalysisContext context)
    {
        if (
            context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Class, IsAbstract: false } type
            || GeneratedFiles.Declare(type)
        )
        {
            return;
        }

        IMethodSymbol? marked = type.GetMembers()
            .OfType<IMethodSymbol>()
            .FirstOrDefault(method =>
                !method.GetAttributes().IsEmpty && !method.IsOverride && ActionMethods.IsMarked(method)
            );
        if (
            marked is not null
            && !Types(context.Compilation.Assembly.GlobalNamespace)
                .Any(other =>
                    IsDeclaration(other) && other.SelfAndBases().Any(part => part.OriginalDefinition.Same(type))
                )
        )
        {
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Rules.BadAction,
                    marked.Locations[0],
                    $"{type.Name}.{marked.Name}",
                    $"it has [Method] or [Next], but {type.Name} has no [Path]. Add one, or move the attribute to the path interface."
                )
            );
        }
    }

    private static bool IsDeclaration(ISymbol type) =>
        type.IsPath() || type.Attribute(KeywaySymbols.SchemaAttribute) is not null;

    private static bool IsOwnedBy(ISymbol type, Location location) =>
        Encloses(type, location)
        && !Types((INamedTypeSymbol)type).Any(nested => IsDeclaration(nested) && Encloses(nested, location));

    private static bool Encloses(ISymbol type, Location location) =>
        type.DeclaringSyntaxReferences.Any(reference =>
            reference.SyntaxTree == location.SourceTree && reference.Span.Contains(location.SourceSpan)
        );

    private static IReadOnlyList<Diagnostic> Analyze(Compilation compilation)
    {
        var findings = new Findings();
        List<INamedTypeSymbol> types = [.. Types(compilation.Assembly.GlobalNamespace).Where(IsDeclaration)];
        List<PathTypeModel> pathTypes = [];
        Dictionary<string, INamedTypeSymbol> symbols = [];
        foreach (INamedTypeSymbol type in types)
        {
            if (PathTypeParser.Parse(type, compilation, findings, CancellationToken.None) is { } pathType)
            {
                pathTypes.Add(pathType);
                symbols[pathType.Type.FullName] = type;
            }
        }

        foreach (INamedTypeSymbol type in types)
        {
            if (SchemaParser.Parse(type, findings) is { } schema)
            {
                ResolvedSchema resolved = SchemaResolver.Resolve(schema, pathTypes, findings);
                ReportUngenerated(type, resolved, findings);
                RouteClashes.Report(resolved, symbols, findings);
            }
        }

        return findings.Diagnostics;
    }

    /// <summary>A sound action with no key has a type that was not there when the generator ran.</summary>
    private static void ReportUngenerated(INamedTypeSymbol type, ResolvedSchema schema, Findings findings)
    {
        if (!type.Interfaces.Any(contract => contract.Is("Keyway.ISchema`1")))
        {
            return;
        }

        foreach (ResolvedAction action in schema.Actions)
        {
            INamedTypeSymbol? path = action.PathName is null
                ? type
                : type.GetTypeMembers(action.PathName).FirstOrDefault();
            if (path is null || path.GetMembers(action.Model.KeyName).IsEmpty)
            {
                findings.ReportOn(
                    Rules.BadAction,
                    action.Model,
                    action.Model.MethodName,
                    "its content or result is made by a source generator, and generators cannot see each other's output. Declare the type in source or in another project."
                );
            }
        }
    }

    // Not those that we generated: reading their attributes would hold up every other thread that waits for the result.
    private static IEnumerable<INamedTypeSymbol> Types(INamespaceOrTypeSymbol container) =>
        (
            container is INamespaceSymbol space
                ? space.GetMembers()
                : (IEnumerable<INamespaceOrTypeSymbol>)container.GetTypeMembers()
        ).SelectMany(member =>
            member is not INamedTypeSymbol type ? Types(member)
            : GeneratedFiles.Declare(type) ? []
            : Types(type).Prepend(type)
        );
}
