using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>The metadata of an action: its name, its types and its attributes. Every key derives from it.</summary>
public abstract class ActionInfo
{
    /// <summary>The action's place in its schema's list. Arrays that hold something for each action use it.</summary>
    internal readonly int Index;

    private readonly ActionDefinition _definition;
    private bool? _isInProcess;
    private bool? _isServed;
    private bool? _hasPositionalParams;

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

    /// <summary>
    /// The type of the items if the result is a stream, an <see cref="IAsyncEnumerable{T}"/>; otherwise
    /// <see langword="null"/>.
    /// </summary>
    public virtual Type? ItemType => null;

    /// <summary>Whether the action is an event, which goes to any number of subscribers.</summary>
    public virtual bool IsEvent => false;

    /// <summary>
    /// The attributes that apply to the action, from the outside in: those of the schema, of the path type, of the base
    /// interfaces through which the path type has the method, and of the method.
    /// </summary>
    public IReadOnlyList<Attribute> Attributes => field ??= CollectAttributes();

    /// <summary>The deliberate failures that the action declares.</summary>
    public IReadOnlyList<FailureAttribute> Failures => field ??= CollectFailures();

    /// <summary>The actions that may follow this one.</summary>
    public IReadOnlyList<Link> Links =>
        field ??= [.. _definition.Links.Select(link => new Link(link.Name, ActionAt(link.Target), link.From))];

    internal string SchemaName => SchemaType.Name;

    /// <inheritdoc cref="ActionDefinition.AcceptsNull"/>
    internal bool AcceptsNull => _definition.AcceptsNull;

    /// <inheritdoc cref="ActionDefinition.HasParameterList"/>
    internal bool HasParameterList => _definition.HasParameterList;

    /// <inheritdoc cref="ActionDefinition.HasDefaultContent"/>
    internal bool HasDefaultContent => _definition.HasDefaultContent;

    /// <inheritdoc cref="ActionDefinition.DefaultContent"/>
    internal object? DefaultContent => _definition.DefaultContent;

    /// <summary>Whether a caller may leave the content out. The handler then gets the default, or null.</summary>
    internal bool IsContentOptional => HasDefaultContent || AcceptsNull;

    /// <summary>
    /// Whether a null content differs from an absent one, as for <c>Find(string? text = "all")</c>. A transport must then
    /// not send null by leaving the content out.
    /// </summary>
    internal bool MustSendNull => DefaultContent is not null;

    /// <inheritdoc cref="ActionDefinition.MayReturnNull"/>
    internal bool MayReturnNull => _definition.MayReturnNull;

    /// <inheritdoc cref="ActionDefinition.IsIterator"/>
    internal bool IsIterator => _definition.IsIterator;

    /// <summary>Whether the action is marked [InProcess], so that it does not exist for callers from outside.</summary>
    internal bool IsInProcess =>
        _isInProcess ??= PlacesOfGuards.Any(place => place.Attributes.OfType<InProcessAttribute>().Any());

    /// <summary>
    /// Whether a server has the action for callers from outside: it is neither [InProcess] nor only for clients.
    /// </summary>
    internal bool IsServed =>
        _isServed ??= !IsInProcess && !Attributes.OfType<HttpAttribute>().Any(http => http.ClientOnly);

    /// <summary>
    /// The places where a guard, such as [Authorize] or [InProcess], counts for the action. They run from the outside
    /// in, so the last place is the method.
    /// </summary>
    internal GuardPlace[] PlacesOfGuards => field ??= GuardPlaces.Of(this, SchemaType);

    /// <summary>Whether the action or the type of its content is marked [PositionalParams].</summary>
    internal bool HasPositionalParams => _hasPositionalParams ??= IsMarkedPositional();

    /// <summary>Whether the action's method is static.</summary>
    internal bool IsStatic => Slot < 0;

    /// <summary>The place of the path type's instance in the handler table, or -1 if the method is static.</summary>
    internal int Slot => _definition.Slot;

    /// <summary>The method that declares the action. It is for metadata only: calls never go through it.</summary>
    internal MethodInfo Declaration => field ??= FindDeclaration(_definition.DeclaringType, _definition.MethodName);

    /// <summary>
    /// The method's parameter that takes the content. Null if there is no such parameter, or several.
    /// </summary>
    internal ParameterInfo? ContentParameter =>
        HasParameterList ? null : Array.Find(Declaration.GetParameters(), TakesContent);

    internal abstract Type SchemaType { get; }

    /// <summary>Returns the action's name.</summary>
    public sealed override string ToString() => Name;

    internal FailureAttribute? FindFailure(string code) => Failures.FirstOrDefault(failure => failure.Code == code);

    /// <summary>
    /// Turns one instance of the path type into the handler that the key is invoked on. That is the instance itself, or
    /// for an event an array of subscribers.
    /// </summary>
    internal virtual object AsHandler(object instance) => instance;

    /// <summary>The action of the same schema that has this <see cref="Index"/>.</summary>
    private protected abstract ActionInfo ActionAt(int index);

    private static bool TakesContent(ParameterInfo parameter) => parameter.ParameterType != typeof(CancellationToken);

    private bool IsMarkedPositional()
    {
        Type? content = ContentType is null ? null : Nullable.GetUnderlyingType(ContentType) ?? ContentType;
        bool isContentMarked = content?.IsDefined(typeof(PositionalParamsAttribute), inherit: true) ?? false;
        return isContentMarked || Attributes.OfType<PositionalParamsAttribute>().Any();
    }

    private IReadOnlyList<Attribute> CollectAttributes()
    {
        List<Attribute> attributes = [];

        // A schema class can be its own path type, and its attributes must then not count twice.
        if (PathType != SchemaType)
        {
            attributes.AddRange(Attribute.GetCustomAttributes(SchemaType));
        }

        attributes.AddRange(Attribute.GetCustomAttributes(PathType, inherit: true));

        // The framework passes on a base class's attributes, but not those of a base interface.
        if (PathType.IsInterface)
        {
            // This is the same type as PathType, but only the definition's property tells the trimmer to keep its
            // interfaces.
            Type[] baseInterfaces = _definition.PathType.GetInterfaces();

            // An interface has the method if it declares the method, or derives from the interface that does.
            IEnumerable<Type> basesWithMethod = baseInterfaces.Where(Declaration.DeclaringType!.IsAssignableFrom);
            attributes.AddRange(basesWithMethod.SelectMany(Attribute.GetCustomAttributes));
        }

        attributes.AddRange(Attribute.GetCustomAttributes(Declaration, inherit: true));
        return attributes.AsReadOnly();
    }

    // If a code is declared twice, the later declaration wins, because it is nearer to the method.
    private IReadOnlyList<FailureAttribute> CollectFailures()
    {
        List<FailureAttribute> failures = [];
        foreach (FailureAttribute failure in Attributes.OfType<FailureAttribute>())
        {
            failures.RemoveAll(earlier => earlier.Code == failure.Code);
            failures.Add(failure);
        }

        return failures.AsReadOnly();
    }

    private static MethodInfo FindDeclaration(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] Type type,
        string name
    )
    {
        return type.GetMethods().First(IsTheAction);

        bool IsTheAction(MethodInfo method) =>
            method.Name == name && method.DeclaringType == type && !method.IsDefined(typeof(NotAnActionAttribute));
    }
}
