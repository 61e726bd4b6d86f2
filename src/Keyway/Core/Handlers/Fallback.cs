namespace Keyway;

/// <summary>
/// Takes the messages that a partial dispatcher has no handler for. Another dispatcher's <c>SendAsync</c> can serve as
/// a fallback.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
/// <param name="message">The message.</param>
/// <param name="cancellationToken">The caller's token.</param>
/// <returns>A value of the action's result type, or <see langword="null"/> if it returns nothing.</returns>
public delegate ValueTask<object?> Fallback<TSchema>(Message<TSchema> message, CancellationToken cancellationToken)
    where TSchema : ISchema<TSchema>;
