using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Keyway.CompilerServices;

/// <summary>
/// Says which actions of a schema one generic middleware fits, and gives the middleware's closed type for each, such as
/// <c>Validate&lt;NewOrder, Order&gt;</c>. Generated code fills it. Not for use by hand.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MiddlewareFits
{
    // Several assemblies may name the same middleware, and each may see other actions of the schema.
    private static readonly ConcurrentDictionary<(Type Middleware, Type Schema), Action<MiddlewareFits>> Fillers = [];

    private readonly Dictionary<Type, ClosedMiddleware> _byClosedType = [];
    private readonly HashSet<ActionInfo> _judged = [];

    private MiddlewareFits() { }

    internal IEnumerable<ClosedMiddleware> ClosedTypes => _byClosedType.Values;

    /// <summary>Keeps the function that judges each action, until a dispatcher's set-up asks for the middleware.</summary>
    /// <param name="middleware">The generic middleware, with no type arguments.</param>
    /// <param name="schema">The schema.</param>
    /// <param name="fill">Calls <see cref="Add"/> or <see cref="Skip"/> for each action.</param>
    public static void Register(Type middleware, Type schema, Action<MiddlewareFits> fill) =>
        Fillers.AddOrUpdate((middleware, schema), fill, (_, earlier) => earlier + fill);

    /// <summary>Notes that the middleware fits an action.</summary>
    /// <typeparam name="TMiddleware">The middleware, with the type arguments for that action.</typeparam>
    /// <param name="action">The action.</param>
    public void Add<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TMiddleware>(
        ActionInfo action
    )
    {
        if (!_byClosedType.TryGetValue(typeof(TMiddleware), out ClosedMiddleware? closed))
        {
            closed = new ClosedMiddleware(typeof(TMiddleware));
            _byClosedType.Add(typeof(TMiddleware), closed);
        }

        closed.Actions.Add(action);
        _judged.Add(action);
    }

    /// <summary>Notes that the middleware does not fit an action.</summary>
    /// <param name="action">The action.</param>
    public void Skip(ActionInfo action) => _judged.Add(action);

    /// <summary>Runs the generated code for a middleware and a schema. With no such code, no action is judged.</summary>
    internal static MiddlewareFits Of(Type middleware, Type schema)
    {
        var fits = new MiddlewareFits();
        Fillers.GetValueOrDefault((middleware, schema))?.Invoke(fits);
        return fits;
    }

    /// <summary>Whether generated code has said if the middleware fits the action.</summary>
    internal bool HasJudged(ActionInfo action) => _judged.Contains(action);

    /// <summary>A generic middleware with its type arguments, and the actions that have those types.</summary>
    internal sealed class ClosedMiddleware(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type type
    )
    {
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
        public Type Type { get; } = type;

        public HashSet<ActionInfo> Actions { get; } = [];
    }
}
