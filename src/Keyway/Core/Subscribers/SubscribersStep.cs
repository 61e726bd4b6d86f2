using System.Diagnostics;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>The last step of an event whose subscribers come from a container. It gets them, and calls them.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class SubscribersStep<TSchema, TContent, TPath>
    where TSchema : ISchema<TSchema>
    where TPath : class
{
    private readonly EventKey<TSchema, TContent, TPath> _key;
    private readonly SubscriberSource<TPath> _source;
    private readonly IServiceProvider _root;
    private readonly object?[]? _directHandlers;
    private readonly Action<object>? _inspect;

    // Set once all subscribers are built, if they are all singletons.
    private object? _singletons;

    /// <param name="key">The event's key.</param>
    /// <param name="container">The application's container.</param>
    /// <param name="directHandlers">If given, singletons are put there, so that later calls skip the chain.</param>
    /// <param name="inspect">If given, it sees the subscribers before any runs, and throws to refuse the call.</param>
    public SubscribersStep(
        EventKey<TSchema, TContent, TPath> key,
        ApplicationContainer container,
        object?[]? directHandlers,
        Action<object>? inspect
    )
    {
        _key = key;
        _source = container.SubscribersOf<TPath>();
        _root = container.Root;
        _directHandlers = directHandlers;
        _inspect = inspect;
        NeedsScope = !_source.AreAllSingletons();
    }

    public bool NeedsScope { get; }

    public ValueTask<None> RunAsync(Call<TContent, None> call)
    {
        if (_singletons is { } singletons)
        {
            return _key.Invoke(singletons, call.Content, call.CancellationToken);
        }

        return BuildAndRunAsync(call);
    }

    private ValueTask<None> BuildAndRunAsync(Call<TContent, None> call)
    {
        var (subscribers, failures) = _source.Build(NeedsScope ? call.Services : _root);
        _inspect?.Invoke(subscribers);
        if (failures is not null)
        {
            return _key.InvokeDespiteAsync(failures, subscribers, call.Content, call.CancellationToken);
        }

        if (!NeedsScope)
        {
            _singletons = subscribers;
            _directHandlers?[_key.Index] = subscribers;
        }

        return _key.Invoke(subscribers, call.Content, call.CancellationToken);
    }
}
