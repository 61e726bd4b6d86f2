using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>Sets up a dispatcher: its middleware, and any handlers that replace those it would use.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
public sealed class DispatcherBuilder<TSchema> : MiddlewareBuilder
    where TSchema : ISchema<TSchema>
{
    internal DispatcherBuilder()
        : base(new(typeof(TSchema), static () => SchemaInfo<TSchema>.Instance.Actions), [], static _ => true) { }

    /// <summary>
    /// In a container, the lifetime of the handlers and middleware that have none of their own. The default is scoped.
    /// </summary>
    public ServiceLifetime DefaultLifetime { get; set; } = ServiceLifetime.Scoped;

    /// <summary>The functions that handle single actions. Each has its action's own content and result types.</summary>
    internal Dictionary<ActionInfo, HandlerFunction> ActionHandlers { get; } = [];

    /// <summary>The implementations that handle whole path types.</summary>
    internal Dictionary<Type, Implementation> PathHandlers { get; } = [];

    /// <summary>
    /// The <see cref="PathHandlers"/> that are in the container already. Registering a schema a second time uses the
    /// same builder again, and must not add these handlers twice.
    /// </summary>
    internal HashSet<Implementation> RegisteredPathHandlers { get; } = [];

    /// <summary>Narrows to the actions of a path.</summary>
    /// <param name="path">The path, as it appears in names.</param>
    /// <exception cref="ArgumentException">The schema has no such path.</exception>
    public MiddlewareBuilder ForPath(string path)
    {
        if (!SchemaInfo<TSchema>.Instance.Actions.Any(action => action.Path == path))
        {
            throw new ArgumentException($"{typeof(TSchema).Name} has no path \"{path}\".", nameof(path));
        }

        return Where(action => action.Path == path);
    }

    /// <summary>Narrows to one action.</summary>
    /// <param name="key">The action's key.</param>
    public MiddlewareBuilder For(Key<TSchema> key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return Where(action => action == key);
    }

    /// <summary>Adds middleware for one action, which sees its content and result by their own types.</summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="middleware">Runs around each call.</param>
    public DispatcherBuilder<TSchema> Use<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        Func<Call<TContent, TResult>, ValueTask<TResult>> middleware
    )
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(middleware);
        Entries.Add(new MiddlewareEntry.OfFunction<TContent, TResult>(key, middleware));
        return this;
    }

    /// <summary>
    /// Handles all actions of a path type here, in place of the handler, subscribers, fallback or remote side that
    /// would get them.
    /// </summary>
    /// <typeparam name="TPath">The path type.</typeparam>
    /// <param name="implementation">What handles them.</param>
    /// <exception cref="ArgumentException">The type is no path type of the schema.</exception>
    public DispatcherBuilder<TSchema> Handle<TPath>(IImplementation<TPath> implementation)
        where TPath : class
    {
        ArgumentNullException.ThrowIfNull(implementation);
        if (!typeof(TPath).IsDefined(typeof(PathAttribute<TSchema>), inherit: false))
        {
            throw new ArgumentException(
                $"{TypeNames.Of(typeof(TPath))} is no path type of {typeof(TSchema).Name}. "
                    + "Name the path type, as in Handle<IOrders>(...).",
                nameof(implementation)
            );
        }

        PathHandlers[typeof(TPath)] = implementation.Value;
        return this;
    }

    /// <summary>
    /// Handles one action with a function, in place of the handler, fallback or remote side that would get it.
    /// </summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <typeparam name="TResult">The action's result.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="handler">Takes the content, the services of the call's scope and the caller's token.</param>
    public DispatcherBuilder<TSchema> Handle<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        Func<TContent, IServiceProvider, CancellationToken, ValueTask<TResult>> handler
    )
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(handler);
        ActionHandlers[key] = new HandlerFunction(
            handler,
            new FunctionHandlerStep<TContent, TResult>(handler).RunAsync
        );
        return this;
    }

    /// <summary>
    /// Handles one action that returns nothing with a function, in place of the handler, fallback or remote side that
    /// would get it.
    /// </summary>
    /// <typeparam name="TContent">The action's content.</typeparam>
    /// <param name="key">The action's key.</param>
    /// <param name="handler">Takes the content, the services of the call's scope and the caller's token.</param>
    [OverloadResolutionPriority(1)]
    public DispatcherBuilder<TSchema> Handle<TContent>(
        Key<TSchema, TContent, None> key,
        Func<TContent, IServiceProvider, CancellationToken, ValueTask> handler
    )
    {
        ArgumentNullException.ThrowIfNull(handler);
        Handle<TContent, None>(key, (content, services, token) =>
            PendingResults.AddNone(handler(content, services, token))
        );

        // The call above stored the wrapping lambda. Keep the user's own function instead, because calls from outside
        // look for guards such as [Authorize] among its attributes.
        ActionHandlers[key] = ActionHandlers[key] with { AsWritten = handler };
        return this;
    }

    /// <summary>Whether the set-up names a middleware or a handler that only a container can build.</summary>
    internal bool NeedsContainer()
    {
        bool buildsMiddleware = Entries.Exists(entry =>
            entry is MiddlewareEntry.OfService or MiddlewareEntry.OfTypedService { NeedsContainer: true }
        );
        return buildsMiddleware || PathHandlers.Values.Any(handler => handler.Instance is null);
    }

    /// <summary>Makes a builder, and runs the user's set-up on it.</summary>
    internal static DispatcherBuilder<TSchema> From(Action<DispatcherBuilder<TSchema>>? configure)
    {
        var builder = new DispatcherBuilder<TSchema>();
        configure?.Invoke(builder);
        return builder;
    }
}
