using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Explains a call of <c>SendAsync</c>, or a new message, that has the wrong content: "orders.create takes NewOrder,
/// but the call passes no content". Such code does not compile, but the compiler's own error speaks only of type
/// arguments or of CancellationToken.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ContentAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        DiagnosticRules.ContentMissing,
        DiagnosticRules.ContentSurplus,
        DiagnosticRules.ContentMismatch,
        DiagnosticRules.OtherSchema,
        DiagnosticRules.KeyMissing,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();

        // A call or a "new" that does not compile is an Invalid operation. A call that compiles is an Invocation.
        context.RegisterOperationAction(Analyze, OperationKind.Invalid, OperationKind.Invocation);
        context.RegisterOperationAction(AnalyzeArgument, OperationKind.Argument);
    }

    private static void AnalyzeArgument(OperationAnalysisContext context) =>
        Report(context, ZeroedContentCheck.FindFault((IArgumentOperation)context.Operation));

    private static void Analyze(OperationAnalysisContext context)
    {
        IOperation operation = context.Operation;
        if (operation is IInvocationOperation withDefault && DefaultCallCheck.AppliesTo(withDefault))
        {
            Report(context, DefaultCallCheck.FindFault(withDefault));
            return;
        }

        if (operation is IInvocationOperation compiledCall && !PassesTokenAsContent(compiledCall))
        {
            return;
        }

        SemanticModel model = operation.SemanticModel!;
        Diagnostic? diagnostic = operation.Syntax switch
        {
            InvocationExpressionSyntax call => SendCallCheck.FindFault(model, call),
            BaseObjectCreationExpressionSyntax creation => CheckNewMessage(model, creation, operation.Type),
            _ => null,
        };
        Report(context, diagnostic);
    }

    private static void Report(OperationAnalysisContext context, Diagnostic? diagnostic)
    {
        if (diagnostic is not null)
        {
            context.ReportDiagnostic(diagnostic);
        }
    }

    /// <summary>
    /// Recognizes the one wrong call that compiles. If an action takes an <c>object</c>, then
    /// <c>SendAsync(key, cancellationToken)</c> converts the token and passes it as the content.
    /// </summary>
    private static bool PassesTokenAsContent(IInvocationOperation call)
    {
        // The three arguments are the key, the content and the optional token.
        if (call.TargetMethod.Name != SendCallCheck.MethodName || call.Arguments.Length != 3)
        {
            return false;
        }

        IOperation content = call.Arguments[1].Value;
        return content is IConversionOperation { Operand.Type.Name: "CancellationToken" };
    }

    private static Diagnostic? CheckNewMessage(
        SemanticModel model,
        BaseObjectCreationExpressionSyntax creation,
        ITypeSymbol? createdType
    )
    {
        // Only a generated message class is checked. It carries its action's name in an [ActionName] attribute.
        INamedTypeSymbol? message = createdType.FindSelfOrBase(MetadataNames.TypedMessage);
        if (message is null || createdType.ActionName() is not { } actionName)
        {
            return null;
        }

        // The type is Message<TSchema, TContent, TResult>.
        ITypeSymbol contentType = message.TypeArguments[1];
        IEnumerable<ArgumentSyntax> arguments = creation.ArgumentList?.Arguments ?? [];
        var check = new ContentArgumentCheck(model, actionName, contentType, ContentReceiver.NewMessage);
        return check.FindFault(arguments, reportMissingAt: creation);
    }
}
