using System.Collections.Immutable;
using Keyway.Generator.Emitting;
using Keyway.Generator.Model;
using Keyway.Generator.Parsing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator;

/// <summary>The part of the generator that fits generic middleware to actions.</summary>
internal static class MiddlewarePipeline
{
    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ResolvedSchema> ownSchemas
    )
    {
        IncrementalValueProvider<ImmutableArray<MiddlewareUse>> uses = context
            .SyntaxProvider.CreateSyntaxProvider(static (node, _) => MiddlewareParser.IsOpenTypeOf(node), ParseUse)
            .Where(static use => use is not null)
            .Select(static (use, _) => use!)
            .Collect();
        IncrementalValueProvider<ImmutableArray<SchemaKeys>> ownKeys = ownSchemas.Select(KeysOf).Collect();

        context.RegisterSourceOutput(uses.Combine(ownKeys), static (output, input) =>
            Emit(output, input.Left, input.Right)
        );
    }

    private static MiddlewareUse? ParseUse(GeneratorSyntaxContext target, CancellationToken _) =>
        MiddlewareUseParser.Parse((TypeOfExpressionSyntax)target.Node, target.SemanticModel);

    private static SchemaKeys KeysOf(ResolvedSchema schema, CancellationToken _) =>
        new(schema.Model.FullName, schema.Actions.Select(schema.KeyOf).ToEquatable());

    private static void Emit(
        SourceProductionContext output,
        ImmutableArray<MiddlewareUse> uses,
        ImmutableArray<SchemaKeys> ownSchemas
    )
    {
        if (!uses.IsEmpty)
        {
            output.AddSource(GeneratedFiles.Middleware, MiddlewareEmitter.Emit(uses, ownSchemas));
        }
    }
}
