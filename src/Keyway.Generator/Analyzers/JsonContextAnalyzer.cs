using System.Collections.Concurrent;
using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>Keeps a schema's serializer context complete. No generator can, as none sees another's output.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class JsonContextAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.MissingFromContext];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var listed = new ConcurrentDictionary<ITypeSymbol, HashSet<string>>(SymbolEqualityComparer.Default);
            start.RegisterSymbolAction(symbol => Analyze(symbol, listed), SymbolKind.NamedType);
        });
    }

    private static void Analyze(
        SymbolAnalysisContext context,
        ConcurrentDictionary<ITypeSymbol, HashSet<string>> listed
    )
    {
        var pathType = (INamedTypeSymbol)context.Symbol;
        if (
            PathTypeParser.SchemaOf(pathType)?.Attribute(KeywaySymbols.SchemaAttribute)?.Argument("JsonContext")
                is not ITypeSymbol jsonContext
            || jsonContext.As(KeywaySymbols.JsonSerializerContext) is null
        )
        {
            return;
        }

        HashSet<string> known = listed.GetOrAdd(jsonContext, Listed);
        foreach (IMethodSymbol method in ActionMethods.Of(pathType))
        {
            foreach (
                ITypeSymbol type in Serialized(pathType, method).Where(type => !known.Contains(type.RuntimeName()))
            )
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(
                        Rules.MissingFromContext,
                        (method.ContainingType.Same(pathType) ? (ISymbol)method : pathType).Locations[0],
                        jsonContext.Attribute(KeywaySymbols.JsonSerializableAttribute)?.Location() is { } place
                            ? [place]
                            : [],
                        ImmutableDictionary<string, string?>.Empty.Add("Type", type.RuntimeName()),
                        $"{pathType.Name}.{method.Name}",
                        type.Short(),
                        jsonContext.Name
                    )
                );
            }
        }
    }

    private static IEnumerable<ITypeSymbol> Serialized(INamedTypeSymbol pathType, IMethodSymbol method)
    {
        var signature = new Signature(method);
        IEnumerable<ITypeSymbol> failures = ActionMethods
            .Attributes(method, KeywaySymbols.FailureAttribute)
            .Concat(
                pathType.GetAttributes().Where(attribute => attribute.AttributeClass.Is(KeywaySymbols.FailureAttribute))
            )
            .Select(attribute => attribute.AttributeClass!.TypeArguments[0]);
        return signature.IsUnresolved || signature.WhyNot() is not null
            ? []
            : new[] { signature.Content, signature.Item ?? signature.Result }
                .OfType<ITypeSymbol>()
                .Concat(failures)
                .Distinct<ITypeSymbol>(SymbolEqualityComparer.Default);
    }

    /// <summary>The types that the context names, and those that it got a property for because they are part of one.</summary>
    private static HashSet<string> Listed(ITypeSymbol jsonContext) =>
        [
            .. jsonContext
                .GetAttributes()
                .Where(attribute => attribute.AttributeClass.Is(KeywaySymbols.JsonSerializableAttribute))
                .Select(attribute => attribute.Argument(0))
                .Concat(
                    jsonContext
                        .GetMembers()
                        .OfType<IPropertySymbol>()
                        .Select(property =>
                            property.Type.As("System.Text.Json.Serialization.Metadata.JsonTypeInfo`1")?.TypeArguments[0]
                        )
                )
                .OfType<ITypeSymbol>()
                .Select(type => type.RuntimeName()),
        ];
}
