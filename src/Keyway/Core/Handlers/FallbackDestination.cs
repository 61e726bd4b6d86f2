using System.Diagnostics;

namespace Keyway;

/// <summary>
/// Gives calls to the user's <see cref="Fallback{TSchema}"/>, and checks the type of what it returns.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class FallbackDestination<TSchema>(Fallback<TSchema> fallback) : Destination<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly Fallback<TSchema> _fallback = fallback ?? throw new ArgumentNullException(nameof(fallback));

    public override Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key
    ) => [DebuggerNonUserCode, StackTraceHidden] (call) => SendAsync(key, call);

    [DebuggerNonUserCode]
    private async ValueTask<TResult> SendAsync<TContent, TResult>(
        Key<TSchema, TContent, TResult> key,
        Call<TContent, TResult> call
    )
    {
        object? answer = await _fallback(key.CreateMessage(call.Content), call.CancellationToken).ConfigureAwait(false);
        if (answer is TResult result)
        {
            return result;
        }

        // For a stream, MayReturnNull speaks of the items. The stream itself is never null.
        bool resultMayBeNull = key.MayReturnNull && key.ItemType is null;
        bool returnsNothing = key.ResultType is null;
        if (returnsNothing || (answer is null && resultMayBeNull))
        {
            return default!;
        }

        string found = answer is null ? "null" : TypeNames.Of(answer.GetType());
        throw new InvalidOperationException(
            $"{key} returns {TypeNames.Of(typeof(TResult))}, but the fallback gave {found}."
        );
    }
}
