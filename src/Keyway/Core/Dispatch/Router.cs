using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Builds the <see cref="Chain{TContent, TResult}"/> of an action at its first call, and keeps it. There is one router
/// for each registration of a schema. A <see cref="Dispatcher{TSchema}"/> is that router together with a scope.
/// </summary>
internal sealed class Router<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly MiddlewareEntry[] _middleware;

    // By action index. Each item is a Chain with its action's own type arguments, or null before the first call.
    private readonly object?[] _chains = new object?[SchemaInfo<TSchema>.Instance.Count];

    public Router(DispatcherBuilder<TSchema> builder, ApplicationContainer container, Destination<TSchema>? destination)
    {
        if (!container.Exists && builder.NeedsContainer())
        {
            throw new InvalidOperationException(
                "This dispatcher has no container to build middleware or handlers with. "
                    + "Pass instances, or register it as a service."
            );
        }

        // These are copies, because the user may keep the builder and change it later.
        _middleware = [.. builder.Entries];
        Handlers = new HandlerFinder<TSchema>(
            new(builder.ActionHandlers),
            new(builder.PathHandlers),
            container,
            destination
        );
        Container = container;
        Root = new Dispatcher<TSchema>(this, container.Root);
    }

    /// <summary>
    /// By action index: the handler, if one instance serves all calls and no other step has to run.
    /// The dispatcher calls such a handler directly, and skips the chain.
    /// </summary>
    public object?[] DirectHandlers { get; } = new object?[SchemaInfo<TSchema>.Instance.Count];

    /// <summary>
    /// Takes the place of <see cref="DirectHandlers"/> for a dispatcher that must never skip the chain.
    /// </summary>
    public object?[] NoDirectHandlers => field ??= new object?[DirectHandlers.Length];

    /// <summary>The dispatcher outside any scope. It opens a scope for each call that needs one.</summary>
    public Dispatcher<TSchema> Root { get; }

    public ApplicationContainer Container { get; }

    public HandlerFinder<TSchema> Handlers { get; }

    public IReadOnlyList<MiddlewareEntry> Middleware => _middleware;

    /// <summary>
    /// The dispatcher whose calls use these services. Every provider of the container's root gives <see cref="Root"/>,
    /// so all later code can recognize the root by reference.
    /// </summary>
    public Dispatcher<TSchema> DispatcherFor(IServiceProvider services) =>
        Container.IsRoot(services) ? Root : new Dispatcher<TSchema>(this, services);

    /// <summary>The chain for calls that are made in this process.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Chain<TContent, TResult> ChainOf<TContent, TResult>(Key<TSchema, TContent, TResult> key) =>
        _chains[key.Index] as Chain<TContent, TResult> ?? BuildAndKeep(key);

    /// <summary>Builds a chain for calls that come from outside. Whoever asks for it keeps it.</summary>
    /// <param name="key">The action's key.</param>
    /// <param name="skipDestination">
    /// Whether the call must be handled here, even if the dispatcher has a destination.
    /// </param>
    /// <param name="inspectHandler">Sees each handler before it runs, and throws to stop the call.</param>
    public Chain<TContent, TResult> OutsideChainOf<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        bool skipDestination,
        Action<object> inspectHandler
    )
    {
        return Build(key, CallOrigins.Outside, skipDestination, inspectHandler);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Chain<TContent, TResult> BuildAndKeep<TContent, TResult>(Key<TSchema, TContent, TResult> key)
    {
        Chain<TContent, TResult> chain = Build(
            key,
            CallOrigins.InProcess,
            skipDestination: false,
            inspectHandler: null
        );
        _chains[key.Index] = chain;
        return chain;
    }

    // A step holds the step after it, so the chain is built backwards from the handler.
    private Chain<TContent, TResult> Build<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        CallOrigins origin,
        bool skipDestination,
        Action<object>? inspectHandler
    )
    {
        MiddlewareEntry[] middleware = Array.FindAll(_middleware, entry => entry.RunsFor(key, origin));

        // DirectHandlers is shared by all calls in process, so a chain for calls from outside must not fill it.
        bool maySkipChain = middleware.Length == 0 && origin == CallOrigins.InProcess;
        HandlerSource source = Handlers.SourceOf(key, skipDestination);
        BoundHandler<TContent, TResult> handler = Handlers.Bind(
            key,
            source,
            maySkipChain ? DirectHandlers : null,
            inspectHandler
        );

        var target = new CallTarget(key, IsPassedOn: source == HandlerSource.Destination);
        var first = new Step<TContent, TResult>(key, handler.Run, next: null);
        for (int i = middleware.Length - 1; i >= 0; i--)
        {
            first = first.Prepend(BindMiddleware(key, target, middleware[i]));
        }

        bool needsScope = Container.Exists && (handler.NeedsScope || Array.Exists(middleware, IsScoped));
        if (needsScope)
        {
            first = first.Prepend(new ScopeStep<TSchema, TContent, TResult>(key, Container).RunAsync);
        }

        string? transport = target.IsPassedOn ? Handlers.Destination!.SystemName : null;
        var telemetry = new TelemetryStep<TSchema, TContent, TResult>(key, transport);
        bool mayUseServices = needsScope || (Container.Exists && middleware.Length > 0);
        return new(first, first.Prepend(telemetry.RunAsync), Telemetry.DurationOf(transport), mayUseServices, target);
    }

    /// <summary>
    /// Whether a middleware needs the call's scope. A header does, because the function that gives its value may ask
    /// for scoped services.
    /// </summary>
    private bool IsScoped(MiddlewareEntry entry) =>
        entry switch
        {
            MiddlewareEntry.OfService service => !Container.IsSingleton(service.Type),
            MiddlewareEntry.OfTypedService typed => !Container.IsSingleton(typed.Type),
            MiddlewareEntry.OfHeader => true,
            _ => false,
        };

    private Func<Call<TContent, TResult>, ValueTask<TResult>> BindMiddleware<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        CallTarget target,
        MiddlewareEntry entry
    )
    {
        switch (entry)
        {
            case MiddlewareEntry.OfInstance instance:
                return key.BindMiddleware(instance.Middleware);

            case MiddlewareEntry.OfFunction<TContent, TResult> typed:
                return typed.Function;

            case MiddlewareEntry.OfTypedService typed:
                return TypedMiddleware.Bind<TContent, TResult>(typed, Container);

            case MiddlewareEntry.OfHeader header:
                return new HeaderStep<TSchema, TContent, TResult>(key, target, header.Name, header.GetValue).RunAsync;

            case MiddlewareEntry.OfService service when IsScoped(service):
                return new ScopedMiddlewareStep<TSchema, TContent, TResult>(key, service.Type).RunAsync;

            case MiddlewareEntry.OfService singleton:
                return key.BindMiddleware((IActionMiddleware)Container.Root.Require(singleton.Type));

            default:
                throw new UnreachableException();
        }
    }
}
