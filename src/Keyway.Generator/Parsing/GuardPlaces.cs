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

    /// <summary>
    /// Whether a method has the action's name and parameters. An explicit implementation counts too, and a cancellation
    /// token makes no difference.
    /// </summary>
    public static bool IsLike(IMethodSymbol other, IMethodSymbol action)
    {
        string name = other.ExplicitInterfaceImplementations.FirstOrDefault()?.Name ?? other.Name;
        if (name != action.Name || other.IsStatic != action.IsStatic)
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

        // An interface stands just before the class that brings it in. So [AllowAnonymous] in a base class cannot lift
        // a guard that a derived class has added.
        foreach (INamedTypeSymbol type in BasesThenSelf(_pathType))
        {
            foreach (INamedTypeSymbol contract in InterfacesBroughtInBy(type))
            {
                bool hasMethod =
                    _pathType.TypeKind == TypeKind.Interface && contract.Implements(_method.ContainingType);
                Add([contract], mayOpen: hasMethod);
            }

            Add([type], mayOpen: true);
        }

        Add(TypesInSignature(_method).SelectMany(WithSupertypes), mayOpen: false);
        foreach (INamedTypeSymbol type in BasesThenSelf(_pathType))
        {
            AddMethodsOf(type);
        }
    }

    private void AddMethodsOf(INamedTypeSymbol type)
    {
        IEnumerable<INamedTypeSymbol> contracts = InterfacesBroughtInBy(type)
            .Where(contract => !contract.IsSameAs(_method.ContainingType));
        foreach (IMethodSymbol inContract in MethodsLike(_method, contracts))
        {
            AddMethod(inContract, mayOpen: false);
        }

        if (type.TypeKind == TypeKind.Interface || type.IsSameAs(_method.ContainingType))
        {
            AddMethod(_method, mayOpen: true);
            return;
        }

        // These are the methods that the action's method overrides or hides.
        foreach (IMethodSymbol version in MethodsLike(_method, [type]).Where(other => other.Name == _method.Name))
        {
            AddMethod(version, mayOpen: version.IsVirtual || version.IsAbstract || version.IsOverride);
        }
    }

    private void AddMethod(IMethodSymbol method, bool mayOpen)
    {
        Add(method, method.GetReturnTypeAttributes(), mayOpen: false);
        Add(method.Parameters, mayOpen: false);
        Add([method], mayOpen);
    }

    /// <summary>The interfaces that concern the action, that a type has, and that its base class does not have.</summary>
    private IEnumerable<INamedTypeSymbol> InterfacesBroughtInBy(INamedTypeSymbol type) =>
        type
            .AllInterfaces.Where(contract => type.BaseType?.Implements(contract) != true && ConcernsAction(contract))
            .Reverse();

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
        method.Parameters.Select(parameter => parameter.Type).Where(type => !type.Is(MetadataNames.CancellationToken));
}
