using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>Gives a call from outside any scope a scope of its own, so that no scoped service is captured by the root.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ScopeStep<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key, Container container)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
        call.Services == container.Root ? key.RunWithin(new OwnScope(container.CreateScope()), call) : call.NextAsync();

    private sealed class OwnScope(AsyncServiceScope scope) : CallSpan
    {
        public override IServiceProvider Services => scope.ServiceProvider;

        public override ValueTask EndAsync(Exception? error) => scope.DisposeAsync();
    }
}
