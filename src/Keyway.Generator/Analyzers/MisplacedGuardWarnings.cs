using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Words the warning for a guard that cannot be enforced (KW0404): where it stands, and what follows.
/// </summary>
internal static class MisplacedGuardWarnings
{
    private const string MoveIt = "Put the attribute on the action's method";

    /// <summary>For a guard inside a content, a result or a failure's details.</summary>
    public static Diagnostic InsideValue(WrittenGuard guard, ActionGuards action, Location location)
    {
        const string MoveItOrOpen = MoveIt + ", or put [AllowAnonymous] there to say that no guard is meant";

        // [AllowAnonymous] does not lift [InProcess].
        string remedy = guard.Attribute.IsInProcess() ? MoveIt : MoveItOrOpen;
        return Create(guard, location, RefusalOf(action), remedy);
    }

    /// <summary>For a guard on the type, the method or the function that handles an action.</summary>
    public static Diagnostic OnHandler(WrittenGuard guard, ActionGuards action, Location location) =>
        Create(guard, location, RefusalOf(action), MoveIt);

    /// <summary>For a guard at a place that the runtime never looks at.</summary>
    public static Diagnostic Unread(WrittenGuard guard, Location? location) =>
        Create(guard, location, "it keeps no caller out", MoveIt + " or on its path type");

    private static string RefusalOf(ActionGuards action) =>
        $"{action.DisplayName} will be refused to every caller from outside";

    private static Diagnostic Create(WrittenGuard guard, Location? location, string outcome, string remedy)
    {
        string name = guard.Attribute.ShortName();
        return Diagnostic.Create(
            DiagnosticRules.GuardMisplaced,
            location,
            name,
            Describe(guard.Owner),
            outcome,
            remedy
        );
    }

    private static string Describe(ISymbol symbol) =>
        symbol switch
        {
            IParameterSymbol => $"{symbol.Name} in {Describe(symbol.ContainingSymbol)}",
            IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } => "a lambda",
            _ => symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat),
        };
}
