using System.Collections.Concurrent;
using System.Collections.Immutable;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Warns of a content, result or failure type that the schema's serializer context does not list (KW0301). Our
/// generator cannot add the type itself, because the JSON generator would not see our output.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class JsonContextAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [DiagnosticRules.MissingFromContext];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(StartCompilation);
    }

    private static void StartCompilation(CompilationStartAnalysisContext start)
    {
        // Many path types share one serializer context, so each context's list of types is worked out once.
        var listedByContext = new ConcurrentDictionary<ITypeSymbol, HashSet<string>>(SymbolEqualityComparer.Default);
        start.RegisterSymbolAction(context => Analyze(context, listedByContext), SymbolKind.NamedType);
    }

    private static void Analyze(
        SymbolAnalysisContext context,
        ConcurrentDictionary<ITypeSymbol, HashSet<string>> listedByContext
    )
    {
        var pathType = (INamedTypeSymbol)context.Symbol;
        if (FindJsonContext(pathType) is not { } jsonContext)
        {
            return;
        }

        HashSet<string> listed = listedByContext.GetOrAdd(jsonContext, NamesOfListedTypes);
        foreach (IMethodSymbol method in ActionMethods.Of(pathType))
        {
            foreach (ITypeSymbol type in WithCases(SerializedTypes(pathType, method), context.Compilation))
            {
                if (!listed.Contains(type.RuntimeName()) && !IsStreamedFile(type))
                {
                    context.ReportDiagnostic(CreateDiagnostic(type, method, pathType, jsonContext));
                }
            }
        }
    }

    /// <summary>
    /// The serializer context of the type's schema. Null if there is none, or the type is no path type.
    /// </summary>
    private static ITypeSymbol? FindJsonContext(INamedTypeSymbol pathType)
    {
        AttributeData? schemaAttribute = pathType.SchemaOfPath()?.FindAttribute(MetadataNames.SchemaAttribute);
        var named = schemaAttribute?.Argument("JsonContext") as ITypeSymbol;
        bool isSerializerContext = named.FindSelfOrBase(MetadataNames.JsonSerializerContext) is not null;
        return isSerializerContext ? named : null;
    }

    // The runtime has metadata of its own for these.
    private static bool IsStreamedFile(ITypeSymbol type) =>
        type.RuntimeName() is "global::System.IO.Stream" or "global::Keyway.StreamedFile";

    /// <summary>The types that a call of the action may read or write as JSON.</summary>
    private static IEnumerable<ITypeSymbol> SerializedTypes(INamedTypeSymbol pathType, IMethodSymbol method)
    {
        // A method that is no valid action has an error of its own.
        var signature = new ActionSignature(method);
        if (!SignatureCheck.IsValid(signature))
        {
            return [];
        }

        // [Failure<T>], on the method or on its path type, declares that the action may fail with a value of type T.
        IEnumerable<ITypeSymbol> failures = method
            .OwnAndInheritedAttributes(MetadataNames.FailureAttribute)
            .Concat(pathType.FindAttributes(MetadataNames.FailureAttribute))
            .Select(attribute => attribute.AttributeClass!.TypeArguments[0]);

        // ReceivedType is the result, or the item type of a stream. OfType drops the null of a missing result.
        ITypeSymbol? result = IsHttpResult(signature.ReceivedType) ? null : signature.ReceivedType;
        ITypeSymbol?[] types = [.. signature.ContentTypes, result, .. failures];
        return types.OfType<ITypeSymbol>().Distinct<ITypeSymbol>(SymbolEqualityComparer.Default);
    }

    /// <summary>Whether the type is an ASP.NET Core <c>IResult</c>, which is executed and never serialized.</summary>
    private static bool IsHttpResult(ITypeSymbol? type) =>
        type is not null
        && (type.Is(MetadataNames.HttpResult) || type.AllInterfaces.Any(each => each.Is(MetadataNames.HttpResult)));

    /// <summary>Adds the cases of the C# unions and closed classes that the types are or hold.</summary>
    private static IEnumerable<ITypeSymbol> WithCases(IEnumerable<ITypeSymbol> types, Compilation compilation)
    {
        // A closed class inside a hierarchy never travels as itself, so only its own cases need metadata.
        IEnumerable<ITypeSymbol> cases = CasesInValues
            .Of(compilation)
            .FindTypesWithCases(types)
            .SelectMany(type => CaseTypes.Of(type).Where(held => type.IsCSharpUnion() || !held.IsClosedClass()));
        return types.Concat(cases).Distinct<ITypeSymbol>(SymbolEqualityComparer.Default);
    }

    private static HashSet<string> NamesOfListedTypes(ITypeSymbol jsonContext)
    {
        IEnumerable<ITypeSymbol> fromAttributes = jsonContext
            .FindAttributes(MetadataNames.JsonSerializableAttribute)
            .Select(attribute => attribute.Argument(0))
            .OfType<ITypeSymbol>();

        // The JSON generator also adds a JsonTypeInfo<T> property for each type that is part of a listed type.
        IEnumerable<ITypeSymbol> fromProperties = jsonContext
            .GetMembers()
            .OfType<IPropertySymbol>()
            .Select(property => property.Type.FindSelfOrBase(MetadataNames.JsonTypeInfo)?.TypeArguments[0])
            .OfType<ITypeSymbol>();

        return [.. fromAttributes.Concat(fromProperties).Select(type => type.RuntimeName())];
    }

    private static Diagnostic CreateDiagnostic(
        ITypeSymbol unlistedType,
        IMethodSymbol method,
        INamedTypeSymbol pathType,
        ITypeSymbol jsonContext
    )
    {
        // The code fix needs to know where the context is declared, and which type to add to it.
        Location? contextLocation = jsonContext
            .FindAttribute(MetadataNames.JsonSerializableAttribute)
            ?.SourceLocation();
        Location[] additionalLocations = contextLocation is null ? [] : [contextLocation];
        var properties = new Dictionary<string, string?>
        {
            [DiagnosticProperties.UnlistedType] = unlistedType.RuntimeName(),
        };

        return Diagnostic.Create(
            DiagnosticRules.MissingFromContext,
            method.LocationWithin(pathType),
            additionalLocations,
            properties.ToImmutableDictionary(),
            $"{pathType.Name}.{method.Name}",
            unlistedType.ShortName(),
            jsonContext.Name
        );
    }
}
