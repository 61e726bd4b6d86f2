using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Warns of a call of a dispatcher's <c>PublishAsync</c> with a value that no event of the schema can take (KW0106).
/// A value of a base type is left alone, as long as some class could have both that type and an event's content type.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PublishAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [DiagnosticRules.NoEventTakes];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Analyze, OperationKind.Invocation);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (SchemaPublishedTo(call) is not { } schema || KeyClassesOf(schema) is not { } keyClasses)
        {
            return;
        }

        IOperation fact = WithoutImplicitConversion(call.Arguments.First(IsTheFact).Value);
        if (fact.Type is null || fact.Type.IsUnresolved())
        {
            return;
        }

        if (!ContentsOfEvents(keyClasses).Any(content => MayHaveType(fact, content, context.Compilation)))
        {
            Location location = fact.Syntax.GetLocation();
            context.ReportDiagnostic(
                Diagnostic.Create(DiagnosticRules.NoEventTakes, location, schema.ShortName(), fact.Type.ShortName())
            );
        }
    }

    /// <summary>The schema, if the call is of <c>PublishAsync</c> and its receiver is a dispatcher.</summary>
    private static INamedTypeSymbol? SchemaPublishedTo(IInvocationOperation call)
    {
        if (call is not { TargetMethod.Name: "PublishAsync", Instance: { } receiver })
        {
            return null;
        }

        if (WithoutImplicitConversion(receiver).Type is not INamedTypeSymbol dispatcher || !dispatcher.IsDispatcher())
        {
            return null;
        }

        return dispatcher.TypeArguments[0] as INamedTypeSymbol;
    }

    /// <summary>The generated class around the schema's key classes, such as <c>ShopKeyTypes</c>.</summary>
    private static INamedTypeSymbol? KeyClassesOf(INamedTypeSymbol schema)
    {
        var container = (INamespaceOrTypeSymbol)schema.ContainingSymbol;
        return container.GetTypeMembers(schema.Name + "KeyTypes").FirstOrDefault();
    }

    // Only the class of a key shows that it is an event's. Its base is EventKey<TSchema, TContent, TPath>.
    private static IEnumerable<ITypeSymbol> ContentsOfEvents(INamedTypeSymbol keyClasses)
    {
        return keyClasses
            .GetTypeMembers()
            .Select(keyClass => keyClass.FindSelfOrBase(MetadataNames.EventKey)?.TypeArguments[1])
            .OfType<ITypeSymbol>()
            .Where(content => !content.Is(MetadataNames.None));
    }

    private static bool MayHaveType(IOperation fact, ITypeSymbol content, Compilation compilation)
    {
        ITypeSymbol factType = fact.Type!.WithoutNull();
        if (factType.TypeKind == TypeKind.Dynamic || factType.MentionedTypes().OfType<ITypeParameterSymbol>().Any())
        {
            return true;
        }

        // Other conversions, such as from int to long, make a new value. A type test does not.
        Conversion conversion = compilation.ClassifyConversion(factType, content.WithoutNull());
        bool keepsValue =
            conversion.IsIdentity || conversion.IsReference || conversion.IsBoxing || conversion.IsUnboxing;

        // The value of a "new" has exactly its static type, and never a derived one.
        bool mayBeDerived = fact is not IObjectCreationOperation;
        return keepsValue && (conversion.IsImplicit || mayBeDerived);
    }

    private static bool IsTheFact(IArgumentOperation argument) => argument.Parameter?.Ordinal == 0;

    private static IOperation WithoutImplicitConversion(IOperation value) =>
        value is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : value;
}
