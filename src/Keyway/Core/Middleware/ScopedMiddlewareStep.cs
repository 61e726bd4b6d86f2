using System.Diagnostics;

namespace Keyway;

/// <summary>
/// Runs a middleware that is not a singleton. It asks the call's scope for the middleware, at each call.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ScopedMiddlewareStep<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    Type middlewareType
)
    where TSchema : ISchema<TSchema>
{
    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        var middleware = (IActionMiddleware)call.Services.Require(middlewareType);
        return key.RunMiddleware(middleware, call);
    }
}
