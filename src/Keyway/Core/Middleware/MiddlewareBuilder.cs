using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Keyway;

/// <summary>
/// Adds middleware for some actions. Middleware runs in the order in which it was added, the first outermost.
/// </summary>
public class MiddlewareBuilder
{
    private readonly SchemaOfSetUp _schema;
    private readonly Func<ActionInfo, bool> _appliesTo;

    internal MiddlewareBuilder(SchemaOfSetUp schema, List<MiddlewareEntry> entries, Func<ActionInfo, bool> appliesTo)
    {
        _schema = schema;
        Entries = entries;
        _appliesTo = appliesTo;
    }

    /// <summary>
    /// All middleware so far. A builder that <see cref="Where"/> makes shares this list with its parent.
    /// </summary>
    internal List<MiddlewareEntry> Entries { get; }

    /// <summary>Adds middleware that serves all calls with one instance.</summary>
    /// <param name="middleware">The middleware.</param>
    public MiddlewareBuilder Use(IActionMiddleware middleware)
    {
        ArgumentNullException.ThrowIfNull(middleware);
        Entries.Add(new MiddlewareEntry.OfInstance(_appliesTo, middleware));
        return this;
    }

    /// <summary>
    /// Adds middleware that the container builds. It has the handlers' default lifetime, unless you register it with
    /// another.
    /// </summary>
    /// <typeparam name="TMiddleware">The middleware.</typeparam>
    public MiddlewareBuilder Use<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TMiddleware
    >()
        where TMiddleware : class, IActionMiddleware
    {
        Entries.Add(new MiddlewareEntry.OfService(_appliesTo, typeof(TMiddleware)));
        return this;
    }

    /// <summary>
    /// Adds a class that implements <see cref="IActionMiddleware{TContent, TResult}"/>, for the actions that it fits.
    /// Pass a generic class with no type arguments, as in <c>typeof(Validate&lt;,&gt;)</c>. It then runs for each action
    /// whose content and result meet its constraints.
    /// </summary>
    /// <remarks>
    /// The class has the handlers' default lifetime, unless you have already registered it with another. With no
    /// container, it needs a constructor that has no parameters.
    /// </remarks>
    /// <param name="middleware">The class.</param>
    /// <exception cref="ArgumentException">The type is no middleware.</exception>
    /// <exception cref="InvalidOperationException">
    /// The class is generic, and no project that names it in a <c>typeof</c> can see all the actions.
    /// </exception>
    public MiddlewareBuilder Use([DynamicallyAccessedMembers(TypedMiddleware.KeptMembers)] Type middleware)
    {
        ArgumentNullException.ThrowIfNull(middleware);
        if (!middleware.IsGenericTypeDefinition && middleware.IsAssignableTo(typeof(IActionMiddleware)))
        {
            Entries.Add(new MiddlewareEntry.OfService(_appliesTo, middleware));
            return this;
        }

        Entries.AddRange(TypedMiddleware.EntriesFor(middleware, _schema, _appliesTo));
        return this;
    }

    /// <summary>Narrows to the actions that pass a test, which runs once for each action.</summary>
    /// <param name="predicate">The test, perhaps of the action's attributes.</param>
    public MiddlewareBuilder Where(Func<ActionInfo, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        // The answers are kept so that the predicate need not run again. An action has one chain of middleware for
        // calls in process and another for each gate, and the test is made whenever such a chain is built.
        var answers = new ConcurrentDictionary<ActionInfo, bool>();
        return new MiddlewareBuilder(_schema, Entries, action =>
            _appliesTo(action) && answers.GetOrAdd(action, predicate)
        );
    }

    /// <summary>
    /// Adds a header to every call, such as a tenant or a token. The handler reads it from
    /// <see cref="CallerInfo.Headers"/>.
    /// A header of the same name that was added with <see cref="Dispatcher{TSchema}.WithHeader"/> wins.
    /// </summary>
    /// <param name="name">The header's name.</param>
    /// <param name="getValue">
    /// Gives the value for a call from the services of its scope, or null or "" to add nothing. The value must be
    /// printable ASCII.
    /// </param>
    /// <exception cref="ArgumentException">The name is no header name, or belongs to a transport.</exception>
    public MiddlewareBuilder UseHeader(string name, Func<IServiceProvider, string?> getValue)
    {
        HeaderRules.CheckName(name);
        ArgumentNullException.ThrowIfNull(getValue);
        Entries.Add(new MiddlewareEntry.OfHeader(_appliesTo, name, getValue));
        return this;
    }
}
