using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Works out, at an action's first call, the steps from the dispatcher to its handler. All dispatchers of one
/// registration share it, whatever their scope.
/// </summary>
internal sealed class Router<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly DispatcherBuilder<TSchema> _builder;
    private readonly MiddlewareEntry[] _middleware;
    private readonly Dictionary<ActionInfo, Delegate> _actionHandlers;
    private readonly Dictionary<Type, Implementation> _pathHandlers;
    private readonly Container _container;
    private readonly object[]? _table;
    private readonly Router<TSchema>? _origin;
    private readonly Destination<TSchema>? _destination;
    private readonly object?[] _routes = new object?[SchemaInfo<TSchema>.Instance.Count];

    /// <summary>Handlers come from the builder first; then from the table, or else the destination, or else the container.</summary>
    public Router(
        DispatcherBuilder<TSchema> builder,
        Container container,
        Func<Dispatcher<TSchema>, object[]>? table,
        Destination<TSchema>? destination
    )
    {
        (_middleware, _actionHandlers, _pathHandlers) = (
            [.. builder.Entries],
            new(builder.ActionHandlers),
            new(builder.PathHandlers)
        );
        (_builder, _container, _destination) = (builder, container, destination);
        if (
            container == Container.None
            && (
                Array.Exists(_middleware, entry => entry.Service is not null)
                || _pathHandlers.Values.Any(handler => handler.Instance is null)
            )
        )
        {
            throw new InvalidOperationException(
                "This dispatcher has no container to build middleware or handlers with. Pass instances, or register it as a service."
            );
        }

        Root = new Dispatcher<TSchema>(this, container.Root);
        _table = table?.Invoke(Root);
    }

    // The table is its origin's, which may still be in the making.
    private Router(Router<TSchema> origin, MiddlewareEntry[] middleware)
        : this(origin._builder, origin._container, table: null, origin._destination) =>
        (_origin, _middleware) = (origin, middleware);

    /// <summary>By action index: the one instance that handles it, where nothing else needs to run.</summary>
    public object?[] Direct { get; } = new object?[SchemaInfo<TSchema>.Instance.Count];

    /// <summary>The dispatcher outside any scope. It opens one for each call that needs it.</summary>
    public Dispatcher<TSchema> Root { get; }

    public Container Container => _container;

    /// <summary>Whether content gets to handlers here with no check of its validation attributes.</summary>
    public bool SkipsValidation =>
        _destination is null && !Array.Exists(_middleware, entry => entry.Instance is ValidationMiddleware);

    public Dispatcher<TSchema> In(IServiceProvider services) =>
        services == _container.Root ? Root : new(this, services);

    /// <summary>The same for content that a transport has read. Reading has judged its enums, and knew which of them were sent.</summary>
    public Router<TSchema> AfterReading() =>
        Array.Exists(_middleware, entry => entry.Instance is ValidationMiddleware)
            ? new(
                this,
                Array.ConvertAll(_middleware, entry =>
                    entry.Instance is ValidationMiddleware validator
                        ? new(entry.AppliesTo) { Instance = validator.WithoutEnums() }
                        : entry
                )
            )
            : this;

    /// <summary>
    /// What a transport's own server may call: the actions that would not go straight back to that transport, and the events that
    /// have a subscriber here, which the dispatcher that it gets delivers in place of publishing them.
    /// </summary>
    public (Dispatcher<TSchema> Dispatcher, Func<ActionInfo, bool> Handles) Behind(string system)
    {
        bool sendsThere = _destination?.SystemName == system;
        return (
            sendsThere ? new Router<TSchema>(_builder, _container, table: null, destination: null).Root : Root,
            Handles
        );

        bool Handles(ActionInfo action) =>
            _actionHandlers.ContainsKey(action)
            || _pathHandlers.ContainsKey(action.PathType)
            || (
                action.IsEvent && _table is null && (sendsThere || _destination is null)
                    ? _container.Has(action.PathType)
                    : !sendsThere
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route<TContent, TResult> RouteOf<TContent, TResult>(Key<TSchema, TContent, TResult> key) =>
        _routes[key.Index] as Route<TContent, TResult> ?? Build(key);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Route<TContent, TResult> Build<TContent, TResult>(Key<TSchema, TContent, TResult> key)
    {
        MiddlewareEntry[] middleware = Array.FindAll(_middleware, entry => entry.AppliesTo(key));
        var step = new Step<TContent, TResult>(
            key,
            Handler(key, isAlone: middleware.Length == 0, out bool needsScope, out string? system),
            next: null
        );
        for (int i = middleware.Length - 1; i >= 0; i--)
        {
            step = new(key, Middleware(key, middleware[i], ref needsScope), step);
        }

        needsScope &= _container != Container.None;
        if (needsScope)
        {
            step = new(key, new ScopeStep<TSchema, TContent, TResult>(key, _container).RunAsync, step);
        }

        bool mayUseServices = needsScope || (middleware.Length > 0 && _container != Container.None);
        var route = new Route<TContent, TResult>(
            step,
            new(key, new TelemetryStep<TSchema, TContent, TResult>(key, system).RunAsync, step),
            Telemetry.DurationOf(system),
            mayUseServices
        );
        _routes[key.Index] = route;
        return route;
    }

    private Func<Call<TContent, TResult>, ValueTask<TResult>> Handler<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        bool isAlone,
        out bool needsScope,
        out string? system
    )
    {
        (needsScope, system) = (true, null);
        if (_actionHandlers.TryGetValue(key, out Delegate? function))
        {
            return (Func<Call<TContent, TResult>, ValueTask<TResult>>)function;
        }

        Implementation? own = _pathHandlers.GetValueOrDefault(key.PathType);

        // An event that may not leave the process goes to the subscribers here, wherever the other actions go.
        if (
            own is null
            && _destination is not null
            && !(
                _destination.SystemName is not null
                && key is { IsEvent: true, IsInProcess: true }
                && _container != Container.None
            )
        )
        {
            (needsScope, system) = (false, _destination.SystemName);
            return _destination.Bind(key);
        }

        if (key.IsEvent && own is { Instance: null })
        {
            return new SoleSubscriber<TSchema, TContent, TResult>(key, own).RunAsync;
        }

        // A static method needs no instance; its key stands in for one.
        object? instance =
            key.Slot < 0 ? key
            : own is not null && (key.IsEvent || _container == Container.None) ? key.AsHandler(own.Instance!)
            : _container == Container.None
                ? (_origin ?? this)._table?[key.Slot]
                    ?? throw new InvalidOperationException(
                        $"{key} was called while the handler table was still being made. Keep the dispatcher, and call it later."
                    )
            : null;
        needsScope = instance is null && !_container.IsSingleton(key.PathType, all: key.IsEvent);
        return needsScope
            ? new ScopedHandler<TSchema, TContent, TResult>(key).RunAsync
            : new SharedHandler<TSchema, TContent, TResult>(
                key,
                instance,
                _container.Root,
                isAlone ? Direct : null
            ).RunAsync;
    }

    private Func<Call<TContent, TResult>, ValueTask<TResult>> Middleware<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        MiddlewareEntry entry,
        ref bool needsScope
    )
    {
        if (entry.Service is null)
        {
            return entry.Instance is null
                ? (Func<Call<TContent, TResult>, ValueTask<TResult>>)entry.Function!
                : key.Bind(entry.Instance);
        }

        if (_container.IsSingleton(entry.Service, all: false))
        {
            return key.Bind((IActionMiddleware)Container.Get(_container.Root, entry.Service));
        }

        needsScope = true;
        return new ScopedMiddleware<TSchema, TContent, TResult>(key, entry.Service).RunAsync;
    }
}
