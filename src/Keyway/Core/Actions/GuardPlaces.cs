using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Keyway;

/// <summary>One place where a guard can be written for an action, with the attributes that stand there.</summary>
/// <param name="Attributes">The attributes that are declared at this very place.</param>
/// <param name="MayOpen">
/// Whether [AllowAnonymous] counts here. It counts only on the action and what encloses it.
/// </param>
internal sealed record GuardPlace(IReadOnlyList<Attribute> Attributes, bool MayOpen);

/// <summary>
/// Lists every place where a guard, such as [Authorize] or [InProcess], counts for an action. The list runs from the
/// outside in: from the assembly, over the schema and the path type, to the method and its parameters.
/// </summary>
/// <remarks>
/// The generator's <c>GuardPlaces</c> follows the same rules. It makes trimming keep each of these places that has a
/// guard.
/// </remarks>
[UnconditionalSuppressMessage(
    "Trimming",
    "IL2070",
    Justification = "Generated code keeps each interface and method that has a guard."
)]
[UnconditionalSuppressMessage(
    "Trimming",
    "IL2075",
    Justification = "Generated code keeps each interface and method that has a guard."
)]
internal static class GuardPlaces
{
    private const BindingFlags OwnMethods = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic;

    public static GuardPlace[] Of(ActionInfo action, Type schema)
    {
        Type path = action.PathType;
        MethodInfo method = action.Declaration;
        Type[] interfaces = [.. path.GetInterfaces().Where(contract => Concerns(contract, action))];
        List<GuardPlace> places = [];

        Add([schema.Assembly, schema.Module], mayOpen: false);
        Add(EnclosingTypes(schema).Concat(EnclosingTypes(path)).Where(type => type != schema), mayOpen: false);
        Add(schema.GetInterfaces(), mayOpen: false);
        Add(path == schema ? [] : BasesThenSelf(schema), mayOpen: true);

        // An interface stands just before the class that brings it in. So [AllowAnonymous] in a base class cannot lift
        // a guard that a derived class has added.
        foreach (Type type in BasesThenSelf(path))
        {
            Add(BroughtInBy(type, interfaces), mayOpen: path.IsInterface);
            Add([type], mayOpen: true);
        }

        Add(TypesInSignature(method), mayOpen: false);
        foreach (Type type in BasesThenSelf(path))
        {
            IEnumerable<Type> contracts = BroughtInBy(type, interfaces).Except([method.DeclaringType!]);
            Add(WithParameters(MethodsLike(method, contracts)), mayOpen: false);
            foreach (MethodInfo version in VersionsIn(type, method))
            {
                Add(ParametersOf(version), mayOpen: false);
                Add([version], mayOpen: version == method || version.IsVirtual);
            }
        }

        return [.. places];

        void Add(IEnumerable<ICustomAttributeProvider> declarations, bool mayOpen)
        {
            foreach (ICustomAttributeProvider declaration in declarations)
            {
                places.Add(new GuardPlace(DeclaredOn(declaration), mayOpen));
            }
        }
    }

    /// <summary>The attributes that are written on a declaration itself, and not inherited.</summary>
    public static Attribute[] DeclaredOn(ICustomAttributeProvider declaration) =>
        [.. declaration.GetCustomAttributes(inherit: false).OfType<Attribute>()];

    /// <summary>A type, its base classes and its interfaces, without those of the framework.</summary>
    public static IEnumerable<Type> WithSupertypes(Type type) =>
        type.GetInterfaces().Concat(BasesThenSelf(type)).Where(supertype => !IsOfFramework(supertype));

    /// <summary>
    /// A class and its base classes, beginning with the farthest base class. <c>object</c> is left out.
    /// </summary>
    public static IEnumerable<Type> BasesThenSelf(Type type)
    {
        Stack<Type> types = [];
        for (Type? current = type; current is not null && current != typeof(object); current = current.BaseType)
        {
            types.Push(current);
        }

        return types;
    }

    /// <summary>
    /// The methods of these types that have a method's name and parameters, explicit implementations too. A
    /// cancellation token makes no difference.
    /// </summary>
    public static IEnumerable<MethodInfo> MethodsLike(MethodInfo method, IEnumerable<Type> types)
    {
        BindingFlags flags = OwnMethods | (method.IsStatic ? BindingFlags.Static : BindingFlags.Instance);
        return types.Where(type => !IsOfFramework(type)).SelectMany(type => type.GetMethods(flags)).Where(IsLike);

        bool IsLike(MethodInfo other)
        {
            bool hasName =
                other.Name == method.Name || other.Name.EndsWith("." + method.Name, StringComparison.Ordinal);
            return hasName && ParameterTypes(other).SequenceEqual(ParameterTypes(method));
        }
    }

    /// <summary>Each method, with its parameters and its return value.</summary>
    public static IEnumerable<ICustomAttributeProvider> WithParameters(IEnumerable<MethodInfo> methods) =>
        methods.SelectMany(method => ParametersOf(method).Append(method));

    /// <summary>A class's interfaces, without the path interfaces and what those derive from.</summary>
    public static IEnumerable<Type> InterfacesOfNoPath(Type type)
    {
        Type[] interfaces = type.GetInterfaces();
        Type[] paths = [.. interfaces.Where(IsPathType)];
        return interfaces.Where(contract => !IsOfFramework(contract) && !paths.Any(contract.IsAssignableFrom));
    }

    /// <summary>The types that a type is nested in, beginning with the nearest.</summary>
    public static List<Type> EnclosingTypes(Type type)
    {
        List<Type> enclosing = [];
        for (Type? outer = type.DeclaringType; outer is not null; outer = outer.DeclaringType)
        {
            enclosing.Add(outer);
        }

        return enclosing;
    }

    // A path class may also implement another path's interface, as a subscriber does. The guards of that interface are
    // for that path, so they concern only the methods that implement it.
    private static bool Concerns(Type contract, ActionInfo action)
    {
        if (action.PathType.IsInterface)
        {
            return true;
        }

        Type[] otherPaths = [.. action.PathType.GetInterfaces().Where(IsPathType)];
        bool comesWithOtherPath = otherPaths.Any(contract.IsAssignableFrom);
        if (!comesWithOtherPath)
        {
            return true;
        }

        IEnumerable<Type> pathsWithMethod = otherPaths.Where(other =>
            MethodsLike(action.Declaration, WithSupertypes(other)).Any()
        );
        return pathsWithMethod.Any(contract.IsAssignableFrom);
    }

    private static bool IsPathType(Type type) =>
        DeclaredOn(type)
            .Select(attribute => attribute.GetType())
            .Any(kind => kind.IsGenericType && kind.GetGenericTypeDefinition() == typeof(PathAttribute<>));

    /// <summary>Those of the interfaces that a type has, and that its base class does not have.</summary>
    private static IEnumerable<Type> BroughtInBy(Type type, Type[] interfaces) =>
        interfaces.Where(contract => contract.IsAssignableFrom(type) && !contract.IsAssignableFrom(type.BaseType));

    /// <summary>
    /// What the path type, or one of its base classes, has for the action: the action's method itself, or a method that
    /// it overrides or hides.
    /// </summary>
    private static IEnumerable<MethodInfo> VersionsIn(Type type, MethodInfo method)
    {
        if (type.IsInterface || type == method.DeclaringType)
        {
            return [method];
        }

        return MethodsLike(method, [type]).Where(other => other.Name == method.Name);
    }

    /// <summary>
    /// The types that a method's parameters and result name. <c>Task&lt;Page&lt;Order&gt;&gt;</c> names Page and Order.
    /// </summary>
    private static IEnumerable<Type> TypesInSignature(MethodInfo method) =>
        ParameterTypes(method).Append(method.ReturnType).SelectMany(TypesNamedBy).SelectMany(WithSupertypes).Distinct();

    private static IEnumerable<Type> TypesNamedBy(Type type)
    {
        // A message is judged by its own action. Its type arguments, which include its schema, do not guard its
        // carrier.
        if (type.IsAssignableTo(typeof(IMessage)))
        {
            return [];
        }

        Type[] parts = type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments;
        return parts.SelectMany(TypesNamedBy).Append(type);
    }

    private static IEnumerable<Type> ParameterTypes(MethodInfo method) =>
        method
            .GetParameters()
            .Select(parameter => parameter.ParameterType)
            .Where(type => type != typeof(CancellationToken));

    private static IEnumerable<ICustomAttributeProvider> ParametersOf(MethodInfo method) =>
        [method.ReturnParameter, .. method.GetParameters()];

    private static bool IsOfFramework(Type type) => type.Assembly == typeof(object).Assembly;
}
