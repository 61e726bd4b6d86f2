using Keyway.Generator.Emitting;
using Keyway.Generator.Model;
using Keyway.Generator.Parsing;
using Keyway.Generator.Subscribers;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator;

/// <summary>Generates the keys, message types and handler table of each schema.</summary>
/// <remarks>
/// The parsers read each declaration into a model, the resolver joins the models of one schema, and the emitters
/// write the result as source. No model holds a symbol or a position. So an edit that changes no declaration gives
/// equal models, and the compiler generates nothing again.
/// </remarks>
[Generator(LanguageNames.CSharp)]
public sealed class KeywayGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<SchemaOrError> schemaClasses = context.SyntaxProvider.ForAttributeWithMetadataName(
            MetadataNames.SchemaAttribute,
            IsTypeDeclaration,
            ParseSchema
        );

        // The tracking names let tests check that a step was served from the cache.
        IncrementalValuesProvider<PathTypeModel?> pathTypes = context
            .SyntaxProvider.ForAttributeWithMetadataName(MetadataNames.PathAttribute, IsTypeDeclaration, ParsePathType)
            .Where(static pathType => pathType is not null)
            .WithTrackingName("PathTypes");

        // A partial class is found once for each part that has the attribute, so duplicates are removed.
        IncrementalValuesProvider<ResolvedSchema> schemas = schemaClasses
            .Select(static (parsed, _) => parsed.Schema)
            .Where(static schema => schema is not null)
            .Collect()
            .SelectMany(static (all, _) => all.Distinct())
            .Combine(pathTypes.Collect())
            .Select(static (input, _) => SchemaResolver.Resolve(input.Left!, input.Right!, ParserFindings.Ignored))
            .WithTrackingName("Schemas");
        context.RegisterSourceOutput(schemas, Emit);
        SubscriberPipeline.Register(context, schemas);
        MiddlewarePipeline.Register(context, schemas);

        // The parsers and the resolver are given ParserFindings.Ignored, because the analyzers report their faults. The
        // exception is a class that cannot be a schema (KW0001). Nothing is generated for such a class, so each
        // declaration that uses it as a schema fails to compile. The compiler runs no analyzer after errors in
        // declarations, so the generator must report the cause itself.
        IncrementalValuesProvider<Diagnostic?> errors = schemaClasses
            .Select(static (parsed, _) => parsed.Error)
            .Where(static error => error is not null);
        context.RegisterSourceOutput(errors, static (output, error) => output.ReportDiagnostic(error!));

        // The gate refuses an action whose handler has a guard that the action lacks, so trimming must keep that guard.
        IncrementalValuesProvider<EquatableArray<TrimmingRoot>> handlerRoots = context
            .SyntaxProvider.CreateSyntaxProvider(MayBeGuardedHandler, ParseHandlerRoots)
            .SelectMany(static (roots, _) => roots)
            .Collect()
            .SelectMany(static (roots, _) => roots.IsEmpty ? [] : new[] { roots.Distinct().ToEquatable() });
        context.RegisterSourceOutput(handlerRoots, EmitHandlerRoots);
    }

    private static bool MayBeGuardedHandler(SyntaxNode node, CancellationToken _)
    {
        if (node is not TypeDeclarationSyntax { BaseList: not null } type)
        {
            return false;
        }

        return type.AttributeLists.Any() || type.Members.OfType<MethodDeclarationSyntax>().Any(HasAttributes);

        static bool HasAttributes(MethodDeclarationSyntax method) =>
            method.AttributeLists.Any() || method.ParameterList.Parameters.Any(part => part.AttributeLists.Any());
    }

    private static EquatableArray<TrimmingRoot> ParseHandlerRoots(
        GeneratorSyntaxContext target,
        CancellationToken token
    )
    {
        var type = (INamedTypeSymbol)target.SemanticModel.GetDeclaredSymbol(target.Node, token)!;
        return GuardsOnHandlers.Of(type).SelectMany(found => TrimmingRoots.OfHandlerGuard(found.Guard)).ToEquatable();
    }

    private static void EmitHandlerRoots(SourceProductionContext output, EquatableArray<TrimmingRoot> roots) =>
        output.AddSource(GeneratedFiles.GuardsOnHandlers, TrimmingRootEmitter.EmitModuleInitializer(roots));

    private static bool IsTypeDeclaration(SyntaxNode node, CancellationToken _) => node is TypeDeclarationSyntax;

    private static SchemaOrError ParseSchema(GeneratorAttributeSyntaxContext target, CancellationToken _)
    {
        var type = (INamedTypeSymbol)target.TargetSymbol;
        return new SchemaOrError(SchemaParser.Parse(type, ParserFindings.Ignored), SchemaParser.FindFatalError(type));
    }

    private static PathTypeModel? ParsePathType(GeneratorAttributeSyntaxContext target, CancellationToken token)
    {
        var type = (INamedTypeSymbol)target.TargetSymbol;
        return PathTypeParser.Parse(type, target.SemanticModel.Compilation, ParserFindings.Ignored, token);
    }

    private static void Emit(SourceProductionContext output, ResolvedSchema schema)
    {
        output.AddSource(GeneratedFiles.Name(schema.Model, "Keys"), KeysEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Model, "KeyTypes"), KeyTypesEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Model, "Messages"), MessagesEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Model, "Handlers"), HandlersEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Model, "Services"), ServicesEmitter.Emit(schema));
        if (ContentsEmitter.IsNeeded(schema))
        {
            output.AddSource(GeneratedFiles.Name(schema.Model, "Contents"), ContentsEmitter.Emit(schema));
        }

        if (DefaultCallsEmitter.IsNeeded(schema))
        {
            output.AddSource(GeneratedFiles.Name(schema.Model, "DefaultCalls"), DefaultCallsEmitter.Emit(schema));
        }
    }

    /// <summary>What a class marked [Schema] gave: its model, or the error that says why it has no model.</summary>
    private sealed record SchemaOrError(SchemaModel? Schema, Diagnostic? Error);
}
