using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>The metadata of an action. Every key is one.</summary>
public abstract class ActionInfo
{
    /// <summary>The action's place in its schema's list, which indexes every per-action table.</summary>
    internal readonly int Index;

    private readonly ActionDefinition _definition;
    private bool? _isInProcess;
    private bool? _isProtected;

    private protected ActionInfo(ActionDefinition definition, string separator)
    {
        _definition = definition;
        Index = definition.Index;
        Name = definition.Path is null ? definition.Method : definition.Path + separator + definition.Method;
    }

    /// <summary>The path and the method, joined by the schema's separator; the method alone at the root.</summary>
    public string Name { get; }

    /// <summary>The path, or <see langword="null"/> at the root of the schema.</summary>
    public string? Path => _definition.Path;

    /// <summary>The method part of the name.</summary>
    public string Method => _definition.Method;

    /// <summary>The class or interface whose method declares the action.</summary>
    public Type PathType => _definition.PathType;

    /// <summary>The type of the content, or <see langword="null"/> if the action takes none.</summary>
    public abstract Type? ContentType { get; }

    /// <summary>The type of the result, or <see langword="null"/> if the action returns nothing.</summary>
    public abstract Type? ResultType { get; }

    /// <summary>The type of the items if the result is a stream, an <see cref="IAsyncEnumerable{T}"/>; otherwise <see langword="null"/>.</summary>
    public virtual Type? ItemType => null;

    /// <summary>Whether the action is an event, which goes to any number of subscribers.</summary>
    public virtual bool IsEvent => false;

    /// <summary>The attributes of the schema, of the path type and the interfaces through which it has the method, and then of the method.</summary>
    public IReadOnlyList<Attribute> Attributes =>
        field ??= [
            .. PathType == SchemaType ? [] : Attribute.GetCustomAttributes(SchemaType),
            .. Attribute.GetCustomAttributes(PathType, inherit: true),
            .. PathType.IsInterface
                ? _definition
                    .PathType.GetInterfaces()
                    .Where(Declaration.DeclaringType!.IsAssignableFrom)
                    .SelectMany(Attribute.GetCustomAttributes)
                : [],
            .. Attribute.GetCustomAttributes(Declaration, inherit: true),
        ];

    /// <summary>The deliberate failures that the action declares.</summary>
    public IReadOnlyList<FailureAttribute> Failures =>
        field ??= [.. Attributes.OfType<FailureAttribute>().Reverse().DistinctBy(failure => failure.Code).Reverse()];

    /// <summary>The actions that may follow this one.</summary>
    public IReadOnlyList<Link> Links =>
        field ??= [.. _definition.Links.Select(link => new Link(link.Name, Sibling(link.Target), link.From))];

    internal string SchemaName => SchemaType.Name;

    internal bool AcceptsNull => _definition.AcceptsNull;

    internal bool IsInProcess => _isInProcess ??= Attributes.OfType<InProcessAttribute>().Any();

    /// <summary>Whether ASP.NET Core's attributes restrict the action. A transport that cannot check them must not serve it.</summary>
    internal bool IsProtected => _isProtected ??= AuthorizationAttributes.Restrict(Attributes);

    internal bool IsIterator => _definition.IsIterator;

    internal bool MayReturnNull => _definition.MayReturnNull;

    internal ParameterInfo? ContentParameter =>
        Array.Find(Declaration.GetParameters(), parameter => parameter.ParameterType != typeof(CancellationToken));

    /// <summary>The place of the path type in the handler table, or -1 if the method is static.</summary>
    internal int Slot => _definition.Slot;

    /// <summary>The declaring method, for metadata only: calls never go through it.</summary>
    internal MethodInfo Declaration => field ??= FindDeclaration(_definition.DeclaringType, _definition.MethodName);

    /// <summary>Returns the action's name.</summary>
    public sealed override string ToString() => Name;

    internal FailureAttribute? FindFailure(string code) => Failures.FirstOrDefault(failure => failure.Code == code);

    /// <summary>Gets from a container what the key calls.</summary>
    internal virtual object ResolveHandler(IServiceProvider services) => Container.Get(services, PathType);

    /// <summary>Makes one instance of the path type into what the key calls.</summary>
    internal virtual object AsHandler(object instance) => instance;

    private protected abstract Type SchemaType { get; }

    private protected abstract ActionInfo Sibling(int index);

    private static MethodInfo FindDeclaration(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] Type type,
        string name
    ) =>
        type.GetMethods()
            .First(method =>
                method.Name == name && method.DeclaringType == type && !method.IsDefined(typeof(NotAnActionAttribute))
            );
}
