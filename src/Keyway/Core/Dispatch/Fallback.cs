using System.Diagnostics;

namespace Keyway;

/// <summary>Takes the messages that a partial dispatcher has no handler for. Another dispatcher's <c>SendAsync</c> is one.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <param name="message">The message.</param>
/// <param name="cancellationToken">The caller's token.</param>
/// <returns>A value of the action's result type, or <see langword="null"/> if it returns nothing.</returns>
public delegate ValueTask<object?> Fallback<TSchema>(Message<TSchema> message, CancellationToken cancellationToken)
    where TSchema : ISchema<TSchema>;

/// <summary>Creates dispatchers that have no handler table.</summary>
public static class Dispatcher
{
    /// <summary>Creates a dispatcher that handles only some actions of a schema, and gives the rest to a fallback.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="fallback">Takes every message that <paramref name="configure"/> gives no handler.</param>
    /// <param name="configure">Adds the handlers, and any middleware.</param>
    public static Dispatcher<TSchema> CreatePartial<TSchema>(
        Fallback<TSchema> fallback,
        Action<DispatcherBuilder<TSchema>>? configure = null
    )
        where TSchema : ISchema<TSchema> => new FallbackDestination<TSchema>(fallback).ToDispatcher(configure);
}

internal sealed class FallbackDestination<TSchema>(Fallback<TSchema> fallback) : Destination<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly Fallback<TSchema> _fallback = fallback ?? throw new ArgumentNullException(nameof(fallback));

    public override Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key
    ) =>
        [DebuggerNonUserCode, StackTraceHidden]
        async (call) =>
            await _fallback(key.CreateMessage(call.Content), call.CancellationToken).ConfigureAwait(false) switch
            {
                TResult result => result,
                var other
                    when key.ResultType is null || (other is null && key is { MayReturnNull: true, ItemType: null }) =>
                    default!,
                var other => throw new InvalidOperationException(
                    $"{key} returns {TypeNames.Of(typeof(TResult))}, but the fallback gave {(other is null ? "null" : TypeNames.Of(other.GetType()))}."
                ),
            };
}
