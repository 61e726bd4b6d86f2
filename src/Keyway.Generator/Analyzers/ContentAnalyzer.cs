using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Says what an action takes where a call or a new message does not compile. The compiler's own error there speaks of
/// type arguments or of CancellationToken. One wrong call compiles: a token where the content is an object.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ContentAnalyzer : DiagnosticAnalyzer
{
    private const int MostSuggested = 3;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Rules.ContentMissing, Rules.ContentSurplus, Rules.ContentMismatch, Rules.OtherSchema, Rules.KeyMissing];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Analyze, OperationKind.Invalid, OperationKind.Invocation);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        if (
            context.Operation is IInvocationOperation valid
            && valid
                is not {
                    TargetMethod.Name: "SendAsync",
                    Arguments: [_, { Value: IConversionOperation { Operand.Type.Name: "CancellationToken" } }, _]
                }
        )
        {
            return;
        }

        SemanticModel model = context.Operation.SemanticModel!;
        Diagnostic? diagnostic = context.Operation.Syntax switch
        {
            InvocationExpressionSyntax call => CheckCall(model, call),
            BaseObjectCreationExpressionSyntax creation => CheckMessage(model, creation, context.Operation.Type),
            _ => null,
        };
        if (diagnostic is not null)
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    private static Diagnostic? CheckCall(SemanticModel model, InvocationExpressionSyntax call)
    {
        SeparatedSyntaxList<ArgumentSyntax> arguments = call.ArgumentList.Arguments;
        if (arguments.Count == 0 || DispatcherOf(model, call) is not { } dispatcher)
        {
            return null;
        }

        ArgumentSyntax first = arguments.FirstOrDefault(argument => NameOf(argument) is "key" or "message")
            ?? arguments[0];
        ITypeSymbol? type = model.GetTypeInfo(first.Expression).Type;
        INamedTypeSymbol? key = type.As(KeywaySymbols.TypedKey);
        if ((key ?? type.As(KeywaySymbols.TypedMessage)) is not { } typed)
        {
            return CheckBareContent(dispatcher.TypeArguments[0], type, first);
        }

        string action = model.GetSymbolInfo(first.Expression).Symbol.ActionName()
            ?? type.ActionName()
            ?? $"The action of '{first.Expression}'";
        if (!typed.TypeArguments[0].Same(dispatcher.TypeArguments[0]))
        {
            return Diagnostic.Create(
                Rules.OtherSchema,
                first.GetLocation(),
                action,
                typed.TypeArguments[0].Short(),
                dispatcher.TypeArguments[0].Short()
            );
        }

        return key is null
            ? null
            : Check(
                model,
                action,
                key.TypeArguments[1],
                arguments.Where(argument => argument != first && !IsToken(model, argument)),
                first,
                "call"
            );
    }

    /// <summary>Other libraries find the handler from the content's type alone.</summary>
    private static Diagnostic? CheckBareContent(ITypeSymbol schema, ITypeSymbol? passed, ArgumentSyntax first)
    {
        string[] keys =
        [
            .. schema
                .GetTypeMembers()
                .Prepend(schema)
                .SelectMany(type => type.GetMembers())
                .Where(member =>
                    ((member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type).As(KeywaySymbols.TypedKey)
                        is { } key
                    && key.TypeArguments[1].Same(passed)
                )
                .Select(key =>
                    key.ContainingType.Same(schema)
                        ? $"{schema.Name}.{key.Name}"
                        : $"{schema.Name}.{key.ContainingType.Name}.{key.Name}"
                )
                .Take(MostSuggested),
        ];
        return keys.Length == 0
            ? null
            : Diagnostic.Create(Rules.KeyMissing, first.GetLocation(), passed!.Short(), string.Join(" or ", keys));
    }

    private static Diagnostic? CheckMessage(
        SemanticModel model,
        BaseObjectCreationExpressionSyntax creation,
        ITypeSymbol? type
    ) =>
        type.As(KeywaySymbols.TypedMessage) is { } message && type.ActionName() is { } action
            ? Check(
                model,
                action,
                message.TypeArguments[1],
                creation.ArgumentList?.Arguments ?? [],
                creation,
                "message"
            )
            : null;

    private static Diagnostic? Check(
        SemanticModel model,
        string action,
        ITypeSymbol content,
        IEnumerable<ArgumentSyntax> passed,
        SyntaxNode whole,
        string noun
    )
    {
        List<ExpressionSyntax> values = [.. passed.Select(argument => argument.Expression)];

        // An argument that is an error in itself has been reported.
        if (values.Any(value => model.GetTypeInfo(value).Type is { TypeKind: TypeKind.Error }))
        {
            return null;
        }

        string found = string.Join(
            " and ",
            values.Select(value => model.GetTypeInfo(value).Type?.Short() ?? $"'{value}'")
        );
        return (content.Is(KeywaySymbols.None), values.Count) switch
        {
            (true, 0) => null,
            (true, _) => Diagnostic.Create(Rules.ContentSurplus, values[0].GetLocation(), action, found, noun),
            (false, 0) => Diagnostic.Create(Rules.ContentMissing, whole.GetLocation(), action, content.Short(), noun),

            // A constant's own conversions, such as from 0 to an enum, do not count where type arguments are inferred.
            (false, 1)
                when model.ClassifyConversion(values[0], content) is { IsImplicit: true } conversion
                    && !(noun == "call" && (conversion.IsConstantExpression || conversion.IsEnumeration)) => null,
            _ => Diagnostic.Create(
                Rules.ContentMismatch,
                values[0].GetLocation(),
                action,
                content.Short(),
                found,
                noun
            ),
        };
    }

    private static INamedTypeSymbol? DispatcherOf(SemanticModel model, InvocationExpressionSyntax call) =>
        model
            .GetMemberGroup(call.Expression)
            .FirstOrDefault(method => method.Name == "SendAsync" && method.ContainingType.Is(KeywaySymbols.Dispatcher))
            ?.ContainingType;

    private static bool IsToken(SemanticModel model, ArgumentSyntax argument) =>
        NameOf(argument) == "cancellationToken"
        || model.GetTypeInfo(argument.Expression).Type.Is(KeywaySymbols.CancellationToken)
        || (
            argument.Expression.IsKind(SyntaxKind.DefaultLiteralExpression)
            && argument == ((ArgumentListSyntax)argument.Parent!).Arguments.Last()
        );

    private static string? NameOf(ArgumentSyntax argument) => argument.NameColon?.Name.Identifier.ValueText;
}
