using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>
/// Opens a scope for a call that was made outside any scope. Otherwise the container's root would keep the call's
/// scoped services for good. A call that is already in a scope stays in it.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ScopeStep<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    ApplicationContainer container
)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        if (call.Services != container.Root)
        {
            return call.NextAsync();
        }

        return key.RunHolding(new CallScope(container.CreateScope()), call);
    }

    private sealed class CallScope(AsyncServiceScope scope) : CallResource
    {
        public override IServiceProvider Services => scope.ServiceProvider;

        public override ValueTask EndAsync(Exception? error) => scope.DisposeAsync();
    }
}
