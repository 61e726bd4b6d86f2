using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>Tells the attributes that are written for an action from those that a class has for other readers.</summary>
internal static class ActionAttributes
{
    private const string Runtime = "Keyway";

    public static bool IsGuard(INamedTypeSymbol attribute) =>
        attribute.Is(KeywaySymbols.InProcessAttribute)
        || attribute.AllInterfaces.Any(contract =>
            contract.Is("Microsoft.AspNetCore.Authorization.IAuthorizeData")
            || contract.Is("Microsoft.AspNetCore.Authorization.IAuthorizationRequirementData")
        );

    /// <summary>Whether Keyway, an endpoint or the application's own middleware is the likely reader.</summary>
    /// <param name="attribute">The attribute's class.</param>
    /// <param name="target">The class, method or parameter that it stands on.</param>
    /// <param name="owner">The class that implements the path type.</param>
    public static bool IsMeantForAction(INamedTypeSymbol attribute, ISymbol target, INamedTypeSymbol owner)
    {
        // The framework reads a controller's or a hub's attributes itself, and a stray [Method] or [Next] has an error of its own.
        if (
            owner.SelfAndBases().Any(IsAspNetCore)
            || attribute.Is(KeywaySymbols.MethodAttribute)
            || attribute.Is(KeywaySymbols.NextAttribute)
        )
        {
            return false;
        }

        if (target is IParameterSymbol)
        {
            return attribute.As("System.ComponentModel.DataAnnotations.ValidationAttribute") is not null
                || attribute.ContainingAssembly?.Name == Runtime;
        }

        // One that derives from another library's attribute is for that library.
        return FitsAction(attribute)
            && attribute
                .SelfAndBases()
                .TakeWhile(kind => !kind.Is("System.Attribute"))
                .All(kind => IsAspNetCore(kind) || IsOwn(kind));
    }

    private static bool IsAspNetCore(INamedTypeSymbol type) =>
        type.ContainingAssembly?.Name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal) == true;

    // Source generators put their marker attributes into the user's assembly.
    private static bool IsOwn(INamedTypeSymbol attribute) =>
        attribute.ContainingAssembly is { } assembly
        && (
            assembly.Name == Runtime
            || assembly.Modules.Any(module => module.ReferencedAssemblies.Any(reference => reference.Name == Runtime))
        )
        && !attribute
            .GetAttributes()
            .Any(mark =>
                mark.AttributeClass.Is("System.CodeDom.Compiler.GeneratedCodeAttribute")
                || mark.AttributeClass.Is("System.Diagnostics.ConditionalAttribute")
            )
        && !attribute.Locations.Any(location =>
            location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.OrdinalIgnoreCase) == true
        );

    private static bool FitsAction(INamedTypeSymbol attribute) =>
        attribute
            .SelfAndBases()
            .Select(kind => kind.Attribute("System.AttributeUsageAttribute"))
            .FirstOrDefault(usage => usage is not null)
            ?.Argument(0)
            is not int targets
        || ((AttributeTargets)targets & (AttributeTargets.Method | AttributeTargets.Interface)) != 0;
}
