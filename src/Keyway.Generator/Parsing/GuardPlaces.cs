using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Lists every place where a guard, such as [Authorize] or [InProcess], counts for an action. The list runs from the
/// outside in: from the assembly, over the schema and the path type, to the method and its parameters.
/// </summary>
/// <remarks>The runtime's <c>GuardPlaces</c> lists the same places by reflection. Change the two together.</remarks>
internal sealed class GuardPlaces
{
    private readonly List<GuardPlace> _places = [];
    private readonly IMethodSymbol _method;
    private readonly INamedTypeSymbol _pathType;

    private GuardPlaces(IMethodSymbol method, INamedTypeSymbol pathType)
    {
        _method = method;
        _pathType = pathType;
    }

    /// <summary>The action's places. A place that has no attribute at all is left out.</summary>
    public static IReadOnlyList<GuardPlace> Of(IMethodSymbol method, INamedTypeSymbol pathType)
    {
        var places = new GuardPlaces(method, pathType);
        places.AddAll();
        return places._places;
    }

    /// <summary>A type, its base classes and its interfaces, without those of the base class library.</summary>
    public static IEnumerable<INamedTypeSymbol> WithSupertypes(INamedTypeSymbol type)
    {
        if (type.IsOfBaseLibrary())
        {
            return [];
        }

        return type.AllInterfaces.Concat(type.SelfAndBases()).Where(supertype => !supertype.IsOfBaseLibrary());
    }

    /// <summary>The methods of these types that are like a method, as <see cref="IsLike"/> defines it.</summary>
    public static IEnumerable<IMethodSymbol> MethodsLike(IMethodSymbol method, IEnumerable<INamedTypeSymbol> types)
    {
        return types
            .Where(type => !type.IsOfBaseLibrary())
            .SelectMany(type => type.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(other => IsLike(other, method));
    }

    /// <summary>Whether a method has the action's name and parameters. An explicit implementation counts too.</summary>
    public static bool IsLike(IMethodSymbol other, IMethodSymbol action)
    {
        string name = other.ExplicitInterfaceImplementations.FirstOrDefault()?.Name ?? other.Name;
        if (name != action.Name || other.IsStatic)
        {
            return false;
        }

        return ParameterTypes(other).SequenceEqual<ITypeSymbol>(ParameterTypes(action), SymbolEqualityComparer.Default);
    }

    /// <summary>
    /// The types that a method's parameters and result name. <c>Task&lt;Page&lt;Order&gt;&gt;</c> names Task, Page and
    /// Order.
    /// </summary>
    public static IEnumerable<INamedTypeSymbol> TypesInSignature(IMethodSymbol method) =>
        ParameterTypes(method).Append(method.ReturnType).SelectMany(TypesNamedBy);

    private void AddAll()
    {
        if (_pathType.SchemaOfPath() is INamedTypeSymbol schema)
        {
            IEnumerable<INamedTypeSymbol> enclosing = EnclosingTypes(schema).Concat(EnclosingTypes(_pathType));
            Add([schema.ContainingAssembly, schema.ContainingModule], mayOpen: false);
            Add(enclosing.Where(type => !type.IsSameAs(schema)), mayOpen: false);
            Add(schema.AllInterfaces, mayOpen: false);
            Add(BasesThenSelf(schema), mayOpen: true);
        }

        INamedTypeSymbol[] interfaces = [.. _pathType.AllInterfaces.Where(ConcernsAction).Reverse()];
        foreach (INamedTypeSymbol contract in interfaces)
        {
            bool hasMethod = _pathType.TypeKind == TypeKind.Interface && contract.Implements(_method.ContainingType);
            Add([contract], mayOpen: hasMethod);
        }

        Add(BasesThenSelf(_pathType), mayOpen: true);
        Add(TypesInSignature(_method).SelectMany(WithSupertypes), mayOpen: false);

        IEnumerable<INamedTypeSymbol> others = interfaces.Where(contract => !contract.IsSameAs(_method.ContainingType));
        AddMethods(MethodsLike(_method, others), mayOpen: false);
        AddMethods(OverriddenThenSelf(), mayOpen: true);
    }

    private void AddMethods(IEnumerable<IMethodSymbol> methods, bool mayOpen)
    {
        foreach (IMethodSymbol method in methods)
        {
            Add(method, method.GetReturnTypeAttributes(), mayOpen: false);
            Add(method.Parameters, mayOpen: false);
            Add([method], mayOpen);
        }
    }

    private void Add(IEnumerable<ISymbol> declarations, bool mayOpen)
    {
        foreach (ISymbol declaration in declarations)
        {
            Add(declaration, declaration.GetAttributes(), mayOpen);
        }
    }

    private void Add(ISymbol owner, ImmutableArray<AttributeData> attributes, bool mayOpen)
    {
        if (!attributes.IsEmpty)
        {
            _places.Add(new GuardPlace(owner, attributes, mayOpen));
        }
    }

    // A path class may also implement another path's interface, as a subscriber does. The guards of that interface are
    // for that path, so they concern only the methods that implement it.
    private bool ConcernsAction(INamedTypeSymbol contract)
    {
        if (_pathType.TypeKind == TypeKind.Interface)
        {
            return true;
        }

        INamedTypeSymbol[] pathsThatBringIt =
        [
            .. _pathType.AllInterfaces.Where(other => other.IsPathType() && other.Implements(contract)),
        ];
        return pathsThatBringIt.Length == 0 || MethodsLike(_method, pathsThatBringIt.SelectMany(WithSupertypes)).Any();
    }

    private IEnumerable<IMethodSymbol> OverriddenThenSelf()
    {
        if (!IsVirtualAtRunTime(_method))
        {
            return [_method];
        }

        IEnumerable<INamedTypeSymbol> baseClasses = BasesThenSelf(_method.ContainingType.BaseType);
        return MethodsLike(_method, baseClasses).Where(IsVirtualAtRunTime).Append(_method);
    }

    // The compiler also makes a method virtual if it implements an interface.
    private static bool IsVirtualAtRunTime(IMethodSymbol method)
    {
        if (method.IsVirtual || method.IsAbstract || method.IsOverride)
        {
            return true;
        }

        return !method.ExplicitInterfaceImplementations.IsEmpty
            || method.FindImplementedMember(method.ContainingType) is not null;
    }

    private static IEnumerable<INamedTypeSymbol> TypesNamedBy(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol array)
        {
            return TypesNamedBy(array.ElementType);
        }

        // A message is judged by its own action. Its type arguments, which include its schema, do not guard its
        // carrier.
        if (type is not INamedTypeSymbol named || named.IsMessage())
        {
            return [];
        }

        IEnumerable<ITypeSymbol> arguments = named.SelfAndContainers().SelectMany(part => part.TypeArguments);
        return arguments.SelectMany(TypesNamedBy).Append(named);
    }

    private static IEnumerable<INamedTypeSymbol> BasesThenSelf(INamedTypeSymbol? type) =>
        type.SelfAndBases().Where(candidate => !candidate.IsOfBaseLibrary()).Reverse();

    private static IEnumerable<INamedTypeSymbol> EnclosingTypes(INamedTypeSymbol type) =>
        type.SelfAndContainers().Skip(1);

    private static IEnumerable<ITypeSymbol> ParameterTypes(IMethodSymbol method) =>
        method.Parameters.Select(parameter => parameter.Type);
}
