using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Judges what an attribute on a handler class is for. <see cref="ImplementationAnalyzer"/> reports attributes that
/// are written for an action, and must leave alone those that the class has for other libraries.
/// </summary>
internal static class AttributePurpose
{
    private const string KeywayAssembly = "Keyway";

    /// <summary>Whether Keyway, an endpoint or the application's own middleware is the likely reader.</summary>
    /// <param name="attribute">The attribute's class.</param>
    /// <param name="target">The class, method or parameter that the attribute stands on.</param>
    /// <param name="handlerClass">The class that implements the path type.</param>
    public static bool IsMeantForAction(INamedTypeSymbol attribute, ISymbol target, INamedTypeSymbol handlerClass)
    {
        // ASP.NET Core reads the attributes of a controller or a hub itself.
        if (handlerClass.SelfAndBases().Any(IsFromAspNetCore))
        {
            return false;
        }

        // A stray [Method] or [Next] has an error of its own.
        if (attribute.Is(MetadataNames.MethodAttribute) || attribute.Is(MetadataNames.NextAttribute))
        {
            return false;
        }

        if (target is IParameterSymbol)
        {
            bool isValidation = attribute.FindSelfOrBase(MetadataNames.ValidationAttribute) is not null;
            return isValidation || attribute.ContainingAssembly?.Name == KeywayAssembly;
        }

        return CanStandOnMethodOrInterface(attribute) && !BelongsToOtherLibrary(attribute);
    }

    private static bool CanStandOnMethodOrInterface(INamedTypeSymbol attribute)
    {
        AttributeData? nearestUsage = attribute
            .SelfAndBases()
            .Select(type => type.FindAttribute(MetadataNames.AttributeUsageAttribute))
            .FirstOrDefault(usage => usage is not null);
        if (nearestUsage?.Argument(0) is not int value)
        {
            return true;
        }

        var targets = (AttributeTargets)value;
        return targets.HasFlag(AttributeTargets.Method) || targets.HasFlag(AttributeTargets.Interface);
    }

    /// <summary>
    /// An attribute belongs to another library if it comes from there, or derives from one that does.
    /// </summary>
    private static bool BelongsToOtherLibrary(INamedTypeSymbol attribute)
    {
        return attribute
            .SelfAndBases()
            .TakeWhile(type => !type.Is(MetadataNames.Attribute))
            .Any(type => !IsFromAspNetCore(type) && !IsFromKeywayOrApplication(type));
    }

    private static bool IsFromAspNetCore(INamedTypeSymbol type) =>
        type.ContainingAssembly?.Name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal) == true;

    private static bool IsFromKeywayOrApplication(INamedTypeSymbol attribute)
    {
        if (attribute.ContainingAssembly is not { } assembly)
        {
            return false;
        }

        // Any assembly that references Keyway counts as a part of the application.
        bool knowsKeyway = assembly.Name == KeywayAssembly || assembly.Modules.Any(ReferencesKeyway);
        return knowsKeyway && !IsMarkerOfSourceGenerator(attribute);
    }

    private static bool ReferencesKeyway(IModuleSymbol module) =>
        module.ReferencedAssemblies.Any(reference => reference.Name == KeywayAssembly);

    /// <summary>
    /// Whether the attribute seems to belong to another source generator. Such generators put their attributes into the
    /// application's own assembly, so the assembly does not tell. The signs are [GeneratedCode] or [Conditional] on the
    /// attribute's class, or a file name that ends in .g.cs.
    /// </summary>
    private static bool IsMarkerOfSourceGenerator(INamedTypeSymbol attribute)
    {
        return attribute.HasAttribute(MetadataNames.GeneratedCodeAttribute)
            || attribute.HasAttribute(MetadataNames.ConditionalAttribute)
            || attribute.Locations.Any(IsInGeneratedFile);
    }

    private static bool IsInGeneratedFile(Location location) =>
        location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.OrdinalIgnoreCase) == true;
}
