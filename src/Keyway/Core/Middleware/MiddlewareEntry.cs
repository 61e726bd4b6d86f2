using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>A middleware as it was added to a dispatcher's set-up, with the calls that it is for.</summary>
/// <param name="appliesTo">Tells whether the middleware runs for an action.</param>
internal abstract class MiddlewareEntry(Func<ActionInfo, bool> appliesTo)
{
    /// <summary>Whether the middleware runs for calls in process, for calls from outside, or for both.</summary>
    public CallOrigins Origins { get; init; } = CallOrigins.All;

    public bool RunsFor(ActionInfo action, CallOrigins origin) => (Origins & origin) != 0 && appliesTo(action);

    /// <summary>One instance that serves all calls.</summary>
    public sealed class OfInstance(Func<ActionInfo, bool> appliesTo, IActionMiddleware middleware)
        : MiddlewareEntry(appliesTo)
    {
        public IActionMiddleware Middleware => middleware;
    }

    /// <summary>A class that the container builds.</summary>
    public sealed class OfService(
        Func<ActionInfo, bool> appliesTo,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type type
    ) : MiddlewareEntry(appliesTo)
    {
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
        public Type Type { get; } = type;
    }

    /// <summary>
    /// A class that implements <see cref="IActionMiddleware{TContent, TResult}"/> for the actions that it applies to.
    /// </summary>
    public sealed class OfTypedService(
        Func<ActionInfo, bool> appliesTo,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type type
    ) : MiddlewareEntry(appliesTo)
    {
        /// <summary>The class, with its type arguments if it is generic.</summary>
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
        public Type Type { get; } = type;

        /// <summary>The class with no type arguments.</summary>
        public Type DeclaredType => Type.IsGenericType ? Type.GetGenericTypeDefinition() : Type;

        /// <summary>The lifetime that Keyway registered the class with. Null if it was registered already.</summary>
        public ServiceLifetime? RegisteredLifetime { get; set; }

        public bool NeedsContainer => Type.GetConstructor(Type.EmptyTypes) is null;

        /// <summary>The one instance that serves all calls of a dispatcher that has no container.</summary>
        public object InstanceWithoutContainer => field ??= Activator.CreateInstance(Type)!;
    }

    /// <summary>A function for one action, which takes that action's own content and result types.</summary>
    public sealed class OfFunction<TContent, TResult>(
        ActionInfo onlyAction,
        Func<Call<TContent, TResult>, ValueTask<TResult>> function
    ) : MiddlewareEntry(action => action == onlyAction)
    {
        public Func<Call<TContent, TResult>, ValueTask<TResult>> Function => function;
    }

    /// <summary>A header to add to each call, with the function that gives its value.</summary>
    public sealed class OfHeader(
        Func<ActionInfo, bool> appliesTo,
        string name,
        Func<IServiceProvider, string?> getValue
    ) : MiddlewareEntry(appliesTo)
    {
        public string Name => name;

        public Func<IServiceProvider, string?> GetValue => getValue;
    }
}
