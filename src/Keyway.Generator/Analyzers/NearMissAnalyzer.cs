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

        ISymbol? implementation = type.FindImplementationForInterfaceMember(method);
        return implementation?.ContainingType.TypeKind == TypeKind.Interface;
    }

    private static IEnumerable<IMethodSymbol> NearMissesOf(IMethodSymbol interfaceMethod, INamedTypeSymbol type)
    {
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
            // The class is a path type, so the method is one of its actions. Or the method comes from a framework
            // class.
            Accessibility.Public => type.IsPathType() || method.ContainingType.IsFramework(),

            // The method is there for derived classes.
            Accessibility.Protected or Accessibility.ProtectedAndInternal or Accessibility.ProtectedOrInternal => true,

            // The method is a private or internal helper of a base class.
            _ => !method.ContainingType.IsSameAs(type),
        };
    }
}
