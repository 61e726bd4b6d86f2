using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Makes the <see cref="TrimmingRoot"/> that keeps a type, a method or a guard's class.</summary>
internal static class TrimmingRoots
{
    public static TrimmingRoot OfType(TrimmingRootKind kind, INamedTypeSymbol type)
    {
        INamespaceSymbol space = type.ContainingNamespace;
        string prefix = space.IsGlobalNamespace ? "" : space.ToDisplayString().Replace("@", "") + ".";
        IEnumerable<string> names = type.SelfAndContainers().Reverse().Select(part => part.MetadataName);
        return new TrimmingRoot(kind, prefix, names.ToEquatable(), type.ContainingAssembly.Name);
    }

    public static TrimmingRoot OfMethod(IMethodSymbol method)
    {
        INamedTypeSymbol owner = method.ContainingType;
        return method.MethodKind switch
        {
            MethodKind.Constructor => OfType(TrimmingRootKind.Constructors, owner),
            MethodKind.ExplicitInterfaceImplementation => OfType(TrimmingRootKind.NonPublicMethods, owner),
            _ => OfType(TrimmingRootKind.Method, owner) with { MethodName = method.Name },
        };
    }

    /// <summary>What the runtime needs in order to see the attribute, and to know it for a guard.</summary>
    public static IEnumerable<TrimmingRoot> OfAttributeClass(WrittenGuard guard)
    {
        INamedTypeSymbol attributeClass = guard.Attribute.AttributeClass!;

        // The runtime knows [Authorize] and [InProcess] by their class, but any other guard only by its interface.
        bool isAuthorize = attributeClass.FindSelfOrBase(MetadataNames.AuthorizeAttribute) is not null;
        if (!isAuthorize && !guard.Attribute.IsInProcess())
        {
            yield return OfType(TrimmingRootKind.Interfaces, attributeClass);
        }

        // Trimming drops an assembly's attribute if nothing else uses the library of that attribute.
        if (guard.Owner is IAssemblySymbol or IModuleSymbol)
        {
            yield return OfType(TrimmingRootKind.Type, attributeClass);
        }
    }

    /// <summary>What the runtime needs in order to find a guard on a handler, and so to refuse the action.</summary>
    public static IEnumerable<TrimmingRoot> OfHandlerGuard(WrittenGuard guard)
    {
        List<TrimmingRoot> roots = [OfType(TrimmingRootKind.Type, guard.DeclaringType), .. OfAttributeClass(guard)];
        if (guard.Declaration is IMethodSymbol method)
        {
            roots.Add(OfMethod(method));
        }

        return roots;
    }
}
