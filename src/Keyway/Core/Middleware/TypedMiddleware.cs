using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// Turns a class that implements <see cref="IActionMiddleware{TContent, TResult}"/> into entries of a dispatcher's
/// set-up, and later into steps of calls. A generic class gets one entry for each set of type arguments that it needs.
/// </summary>
internal static class TypedMiddleware
{
    public const DynamicallyAccessedMemberTypes KeptMembers =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.Interfaces;

    /// <param name="middleware">The class. If it is generic, it may lack its type arguments.</param>
    /// <param name="schema">The schema of the set-up.</param>
    /// <param name="appliesTo">Tells whether the set-up wants the middleware for an action that it fits.</param>
    public static IEnumerable<MiddlewareEntry> EntriesFor(
        [DynamicallyAccessedMembers(KeptMembers)] Type middleware,
        SchemaOfSetUp schema,
        Func<ActionInfo, bool> appliesTo
    )
    {
        Type[] contracts = Array.FindAll(middleware.GetInterfaces(), IsMiddlewareInterface);
        if (!middleware.IsGenericTypeDefinition)
        {
            ThrowIfNoMiddleware(middleware, contracts);
            return
            [
                new MiddlewareEntry.OfTypedService(action => Fits(contracts, action) && appliesTo(action), middleware),
            ];
        }

        var fits = MiddlewareFits.Of(middleware, schema.Type);
        if (schema.GetActions().FirstOrDefault(action => !fits.HasJudged(action) && appliesTo(action)) is { } unjudged)
        {
            ThrowIfNoMiddleware(middleware, contracts);
            throw NotJudged(middleware, schema, unjudged);
        }

        return fits.ClosedTypes.Select(closed => new MiddlewareEntry.OfTypedService(
            action => closed.Actions.Contains(action) && appliesTo(action),
            closed.Type
        ));
    }

    /// <summary>Gives the function that passes an action's calls through the middleware.</summary>
    public static Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        MiddlewareEntry.OfTypedService entry,
        ApplicationContainer container
    )
    {
        if (container.Exists && !container.IsSingleton(entry.Type))
        {
            return new ScopedStep<TContent, TResult>(entry.Type).RunAsync;
        }

        object instance = container.Exists ? container.Root.Require(entry.Type) : entry.InstanceWithoutContainer;
        return ((IActionMiddleware<TContent, TResult>)instance).InvokeAsync;
    }

    private static bool IsMiddlewareInterface(Type contract) =>
        contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IActionMiddleware<,>);

    private static bool Fits(Type[] contracts, ActionInfo action)
    {
        Type[] types = [action.ContentType ?? typeof(None), action.ResultType ?? typeof(None)];
        return Array.Exists(contracts, contract => contract.GenericTypeArguments.SequenceEqual(types));
    }

    private static void ThrowIfNoMiddleware(Type middleware, Type[] contracts)
    {
        if (contracts.Length == 0 || middleware.IsAbstract)
        {
            throw new ArgumentException(
                $"{TypeNames.Of(middleware)} is no middleware. "
                    + "Pass a concrete class that implements IActionMiddleware<TContent, TResult>.",
                nameof(middleware)
            );
        }
    }

    private static InvalidOperationException NotJudged(Type middleware, SchemaOfSetUp schema, ActionInfo action) =>
        new(
            $"No generated code says whether {TypeNames.Of(middleware)} fits {action}. "
                + $"Write the middleware's typeof(...) in a project that can see {schema.Type.Name} and that action's key, "
                + "and build that project again. Or leave the action out with Where(...)."
        );

    /// <summary>Asks the call's scope for the middleware, at each call.</summary>
    [DebuggerNonUserCode]
    [StackTraceHidden]
    private sealed class ScopedStep<TContent, TResult>(Type type)
    {
        public ValueTask<TResult> RunAsync(Call<TContent, TResult> call) =>
            ((IActionMiddleware<TContent, TResult>)call.Services.Require(type)).InvokeAsync(call);
    }
}

/// <summary>The schema that a <see cref="MiddlewareBuilder"/> is for. Its keys load only if they are asked for.</summary>
internal sealed record SchemaOfSetUp(Type Type, Func<IEnumerable<ActionInfo>> GetActions);
