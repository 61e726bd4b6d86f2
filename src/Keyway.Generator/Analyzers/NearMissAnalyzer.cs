using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Warns of a method that has the name of an action, or of a middleware's method, but does not implement it (KW0010).
/// The usual cause is a wrong parameter type or a missing <c>public</c>. If the interface's method has a default body,
/// the compiler uses that body and says nothing.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NearMissAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [DiagnosticRules.NearMiss];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        if (context.Symbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type)
        {
            return;
        }

        foreach (IMethodSymbol interfaceMethod in MethodsLeftToDefaultBody(type))
        {
            foreach (IMethodSymbol nearMiss in NearMissesOf(interfaceMethod, type))
            {
                Location location = nearMiss.LocationWithin(type);
                string expected = interfaceMethod.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
                context.ReportDiagnostic(
                    Diagnostic.Create(DiagnosticRules.NearMiss, location, nearMiss.Name, expected)
                );
            }
        }
    }

    /// <summary>The methods of the class's path and middleware interfaces that the class does not implement.</summary>
    private static IEnumerable<IMethodSymbol> MethodsLeftToDefaultBody(INamedTypeSymbol type)
    {
        return type
            .AllInterfaces.Where(contract => contract.Is(MetadataNames.MiddlewareInterface) || contract.IsPathType())
            .SelectMany(contract => contract.SelfAndInherited())
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .SelectMany(contract => contract.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(method => IsLeftToDefaultBody(method, type));
    }

    private static bool IsLeftToDefaultBody(IMethodSymbol method, INamedTypeSymbol type)
    {
        bool hasDefaultBody = method is { MethodKind: MethodKind.Ordinary, IsVirtual: true, IsStatic: false };
        if (!hasDefaultBody || method.HasAttribute(MetadataNames.NotAnActionAttribute))
        {
            return false;
        }

        // If the implementation that the compiler picks is in an interface, it is a default body.
        ISymbol? implementation = type.FindImplementationForInterfaceMember(method);
        return implementation?.ContainingType.TypeKind == TypeKind.Interface;
    }

    private static IEnumerable<IMethodSymbol> NearMissesOf(IMethodSymbol interfaceMethod, INamedTypeSymbol type)
    {
        // The search stops before a base class that has the interface itself, because that class is analyzed
        // separately.
        return type.SelfAndBasesWithout(interfaceMethod.ContainingType)
            .SelectMany(owner => owner.GetMembers(interfaceMethod.Name))
            .OfType<IMethodSymbol>()
            .Where(namesake => !HasOtherPurpose(namesake, type));
    }

    /// <summary>Whether the method plainly exists for another reason than to implement its namesake.</summary>
    private static bool HasOtherPurpose(IMethodSymbol method, INamedTypeSymbol type)
    {
        if (method.IsOverride || method.FindImplementedMember(type) is not null)
        {
            return true;
        }

        return method.DeclaredAccessibility switch
        {
            // A public method of a path type is an action in its own right. A public method that is inherited from a
            // System or Microsoft class was not written for this interface.
            Accessibility.Public => type.IsPathType() || method.ContainingType.IsFramework(),

            // The method is there for derived classes.
            Accessibility.Protected or Accessibility.ProtectedAndInternal or Accessibility.ProtectedOrInternal => true,

            // A private or internal method is taken for a helper only if a base class declares it. In the class itself,
            // it probably lacks "public".
            _ => !method.ContainingType.IsSameAs(type),
        };
    }
}
