using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Warns of a guard on the function in <c>builder.Handle(Shop.Orders.Get, [Authorize] (id, _, _) => ...)</c>, unless
/// the action has that guard too (KW0404). A guard on a middleware function, which is given to <c>Use</c>, always gets
/// the warning.
/// </summary>
internal static class FunctionGuardCheck
{
    public static void Report(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        INamedTypeSymbol builder = call.TargetMethod.ContainingType;
        if (!builder.Is(MetadataNames.DispatcherBuilder) || FunctionIn(call) is not { } function)
        {
            return;
        }

        WrittenGuard[] guards = [.. MethodOf(function)?.GuardsWithParameters() ?? []];
        Location location = function.Syntax.GetLocation();
        IEnumerable<Diagnostic> warnings = call.TargetMethod.Name switch
        {
            "Use" => guards.Select(guard => MisplacedGuardWarnings.Unread(guard, location)),
            "Handle" when guards.Length > 0 => CheckHandler(call, guards, location),
            _ => [],
        };
        foreach (Diagnostic warning in warnings)
        {
            context.ReportDiagnostic(warning);
        }
    }

    private static IEnumerable<Diagnostic> CheckHandler(
        IInvocationOperation call,
        WrittenGuard[] guards,
        Location location
    )
    {
        ITypeSymbol schema = call.TargetMethod.ContainingType.TypeArguments[0];

        // If the key is in a variable, only the runtime can tell whether the action has the guard.
        string? actionName = (KeyIn(call) as IMemberReferenceOperation)?.Member.ActionName();
        if (actionName is null || FindAction(schema, actionName) is not { } action)
        {
            return [];
        }

        return guards
            .Where(guard => action.IsRefusedForHandlerWith(guard.Attribute))
            .Select(guard => MisplacedGuardWarnings.OnHandler(guard, action, location));
    }

    private static IDelegateCreationOperation? FunctionIn(IInvocationOperation call) =>
        call.Arguments.Select(argument => argument.Value).OfType<IDelegateCreationOperation>().FirstOrDefault();

    private static IOperation? KeyIn(IInvocationOperation call)
    {
        IOperation? key = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "key")?.Value;
        return key is IConversionOperation conversion ? conversion.Operand : key;
    }

    private static IMethodSymbol? MethodOf(IDelegateCreationOperation function) =>
        function.Target switch
        {
            IAnonymousFunctionOperation lambda => lambda.Symbol,
            IMethodReferenceOperation methodGroup => methodGroup.Method,
            _ => null,
        };

    private static ActionGuards? FindAction(ITypeSymbol schema, string actionName)
    {
        IEnumerable<INamedTypeSymbol> pathTypes = UserTypes
            .Within(schema.ContainingAssembly.GlobalNamespace)
            .Where(type => schema.IsSameAs(type.SchemaOfPath()));
        foreach (INamedTypeSymbol pathType in pathTypes)
        {
            string prefix = NamePrefixOf(pathType, schema);
            IMethodSymbol? method = ActionMethods
                .Of(pathType)
                .FirstOrDefault(candidate =>
                    prefix + new ActionCandidate(pathType, candidate).WireMethod == actionName
                );
            if (method is not null)
            {
                return new ActionGuards(method, pathType);
            }
        }

        return null;
    }

    private static string NamePrefixOf(INamedTypeSymbol pathType, ITypeSymbol schema)
    {
        if (pathType.FindAttribute(MetadataNames.PathAttribute)?.Argument(0) is not string path)
        {
            return "";
        }

        string? separator = schema.FindAttribute(MetadataNames.SchemaAttribute)?.Argument("Separator") as string;
        return path + (separator ?? ".");
    }
}
