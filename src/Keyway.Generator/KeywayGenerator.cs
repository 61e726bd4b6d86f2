using Keyway.Generator.Emitting;
using Keyway.Generator.Model;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator;

/// <summary>Generates the keys, message types and handler table of each schema.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class KeywayGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var declared = context.SyntaxProvider.ForAttributeWithMetadataName(
            KeywaySymbols.SchemaAttribute,
            static (node, _) => node is TypeDeclarationSyntax,
            static (target, _) =>
                (
                    Schema: SchemaParser.Parse((INamedTypeSymbol)target.TargetSymbol, Findings.Ignored),
                    Obstacle: SchemaParser.FindObstacle((INamedTypeSymbol)target.TargetSymbol)
                )
        );

        var pathTypes = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                KeywaySymbols.PathAttribute,
                static (node, _) => node is TypeDeclarationSyntax,
                static (target, token) =>
                    PathTypeParser.Parse(
                        (INamedTypeSymbol)target.TargetSymbol,
                        target.SemanticModel.Compilation,
                        Findings.Ignored,
                        token
                    )
            )
            .Where(static pathType => pathType is not null)
            .WithTrackingName("PathTypes");

        var schemas = declared
            .Select(static (declaration, _) => declaration.Schema)
            .Where(static schema => schema is not null)
            .Collect()
            .SelectMany(static (all, _) => all.Distinct())
            .Combine(pathTypes.Collect())
            .Select(static (input, _) => SchemaResolver.Resolve(input.Left!, input.Right!, Findings.Ignored))
            .WithTrackingName("Schemas");

        context.RegisterSourceOutput(schemas, Emit);

        // The analyzers report everything else. They do not run in a build that has errors in declarations,
        // which is what each use of a schema that was not generated causes.
        context.RegisterSourceOutput(
            declared
                .Select(static (declaration, _) => declaration.Obstacle)
                .Where(static obstacle => obstacle is not null),
            static (output, obstacle) => output.ReportDiagnostic(obstacle!)
        );
    }

    private static void Emit(SourceProductionContext output, ResolvedSchema schema)
    {
        output.AddSource(GeneratedFiles.Name(schema.Schema, "Keys"), KeysEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Schema, "KeyTypes"), KeyTypesEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Schema, "Messages"), MessagesEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Schema, "Handlers"), HandlersEmitter.Emit(schema));
        output.AddSource(GeneratedFiles.Name(schema.Schema, "Services"), ServicesEmitter.Emit(schema));
    }
}
