using Keyway.Generator.Model;
using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Runs the generator's parsers and resolver over a whole project and keeps their findings, for
/// <see cref="DeclarationAnalyzer"/> to report. It adds two checks that the generator has no use for: actions that got
/// no key, and routes that clash.
/// </summary>
internal static class DeclarationCheck
{
    public static IReadOnlyList<Diagnostic> FindAllFaults(Compilation compilation)
    {
        var findings = new ParserFindings();
        List<INamedTypeSymbol> types = [.. UserTypes.SchemasAndPathTypes(compilation)];

        // Both loops go over all the types, because each parser returns null for a type of the other kind. The path
        // types are read first, because resolving a schema needs all of them.
        List<PathTypeModel> pathTypes = [];
        Dictionary<string, INamedTypeSymbol> pathTypeSymbols = [];
        foreach (INamedTypeSymbol type in types)
        {
            if (PathTypeParser.Parse(type, compilation, findings, CancellationToken.None) is { } pathType)
            {
                pathTypes.Add(pathType);
                pathTypeSymbols[pathType.Type.FullName] = type;
            }
        }

        foreach (INamedTypeSymbol type in types)
        {
            if (SchemaParser.Parse(type, findings) is { } model)
            {
                ResolvedSchema schema = SchemaResolver.Resolve(model, pathTypes, findings);
                ReportActionsWithoutKey(type, schema, findings);
                RouteClashes.Report(schema, pathTypeSymbols, findings);
            }
        }

        return findings.Diagnostics;
    }

    /// <summary>
    /// An analyzer sees the output of all generators, but a generator sees none of it. So if an action is valid here
    /// and yet has no key, its signature names a type that did not exist when our generator ran.
    /// </summary>
    private static void ReportActionsWithoutKey(
        INamedTypeSymbol schemaClass,
        ResolvedSchema schema,
        ParserFindings findings
    )
    {
        // The generated part of a schema class adds the interface ISchema. Without that part, no action has a key.
        bool generatorHasRun = schemaClass.Interfaces.Any(contract => contract.Is(MetadataNames.SchemaInterface));
        if (!generatorHasRun)
        {
            return;
        }

        const string Reason =
            "its content or result is made by a source generator, and generators cannot see each other's output. "
            + "Declare the type in source or in another project.";
        foreach (ResolvedAction action in schema.Actions.Where(action => !HasKey(schemaClass, action)))
        {
            findings.ReportOnModel(DiagnosticRules.BadAction, action.Model, action.Model.MethodName, Reason);
        }
    }

    private static bool HasKey(INamedTypeSymbol schemaClass, ResolvedAction action)
    {
        // The key of an action without a path is a member of the schema class: Shop.Ping. Any other key is a member of
        // a nested class that is generated for its path: Shop.Orders.Get.
        INamedTypeSymbol? keyOwner = action.IsAtRoot
            ? schemaClass
            : schemaClass.GetTypeMembers(action.PathClassName!).FirstOrDefault();
        return keyOwner is not null && !keyOwner.GetMembers(action.Model.KeyName).IsEmpty;
    }
}
