using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Keyway;

/// <summary>The members by which a C# union is created and gives its value, as the language defines them.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = KeptByGenerator)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = KeptByGenerator)]
internal sealed class UnionMembers
{
    private const string KeptByGenerator = "The key of each action keeps the members of the unions in its values.";

    private readonly MethodInvoker _getValue;

    /// <exception cref="UnusableTypeException">The members are not there.</exception>
    public UnionMembers(Type union)
    {
        Type? provider = FindProvider(union);
        IEnumerable<MethodBase> creators = provider is null ? union.GetConstructors() : FactoriesOf(provider, union);
        Cases =
        [
            .. creators
                .Where(creator => creator.GetParameters().Length == 1)
                .Select(creator => ReadCase(creator, union)),
        ];

        MethodInfo? getter = FindValueGetter(provider ?? union);
        if (getter is null || Cases.Length == 0)
        {
            throw new UnusableTypeException(
                union,
                "It has no public constructors or no Value property, which trimming may have removed. "
                    + "Keep them with [DynamicDependency], or give the union a [JsonConverter]."
            );
        }

        _getValue = MethodInvoker.Create(getter);
    }

    /// <summary>The cases, with only the discriminators that the user has declared.</summary>
    public UnionCase[] Cases { get; }

    /// <summary>Gives the value that a union holds. A default union holds null.</summary>
    public object? ValueOf(object union) => _getValue.Invoke(union);

    // A nested interface of this name takes the place of the union's own members.
    private static Type? FindProvider(Type union)
    {
        Type definition = union.IsGenericType ? union.GetGenericTypeDefinition() : union;
        return Array.Find(union.GetInterfaces(), found =>
            found.Name == "IUnionMembers" && found.DeclaringType == definition
        );
    }

    private static IEnumerable<MethodBase> FactoriesOf(Type provider, Type union) =>
        provider
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method => method.Name == "Create" && method.ReturnType == union);

    // An interface does not list the properties that it inherits.
    private static MethodInfo? FindValueGetter(Type owner)
    {
        Type[] owners = owner.IsInterface ? [owner, .. owner.GetInterfaces()] : [owner];
        return owners
            .SelectMany(type => type.GetProperties(BindingFlags.Public | BindingFlags.Instance))
            .FirstOrDefault(property => property.Name == "Value" && property.PropertyType == typeof(object))
            ?.GetMethod;
    }

    private static UnionCase ReadCase(MethodBase creator, Type union)
    {
        var declared = new UnionCase(creator);
        if (Nullable.GetUnderlyingType(declared.Type) is { } underlying)
        {
            return declared with { Type = underlying, TakesNull = true };
        }

        // Reflection cannot tell Result<string> from Result<string?>, and calls both nullable.
        if (union.GenericTypeArguments.Contains(declared.Type))
        {
            return declared;
        }

        NullabilityInfo nullability = new NullabilityInfoContext().Create(creator.GetParameters()[0]);
        return declared with { TakesNull = nullability.WriteState == NullabilityState.Nullable };
    }
}
