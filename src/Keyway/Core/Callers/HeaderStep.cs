using System.Diagnostics;

namespace Keyway;

/// <summary>Adds a header to each call of an action, as <see cref="MiddlewareBuilder.UseHeader"/> has set up.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class HeaderStep<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    CallTarget target,
    string name,
    Func<IServiceProvider, string?> getValue
)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        // A header that was added to this one call wins over the header for all calls.
        IReadOnlyDictionary<string, string> alreadyAdded = SendingCaller.HeadersAddedTo(target);
        if (alreadyAdded.ContainsKey(name) || getValue(call.Services) is not { Length: > 0 } value)
        {
            return call.NextAsync();
        }

        IReadOnlyDictionary<string, string> added = HeaderSets.Merge(alreadyAdded, HeaderSets.OfOne(name, value));
        return new SendingCaller(CallerSource.Ambient, target, added).RunAsync(key, call);
    }
}
