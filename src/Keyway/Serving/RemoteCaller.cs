using System.Security.Claims;

namespace Keyway;

/// <summary>
/// What a transport knows of whoever sent a call. The <see cref="Gate"/> asks this object whether the call is
/// authorized, and which scope to use. Before any of the handler's code runs, the object becomes the ambient caller,
/// which is what <c>CallerInfo.Current</c> shows. The HTTP endpoints derive from this class. Other transports get an
/// instance from <see cref="Gate.CallerWith"/>.
/// </summary>
internal abstract class RemoteCaller : CallerSource
{
    /// <summary>A caller with no user and no headers. It can call only actions that have no guard.</summary>
    public static readonly RemoteCaller Unknown = new UnknownCaller();

    /// <summary>
    /// The services of a scope that the call should share, such as that of its HTTP request. If this is null, a call
    /// that needs a scope gets a new one. It is read only for such calls, because making a scope takes time.
    /// </summary>
    public virtual IServiceProvider? Scope => null;

    /// <summary>Whether the transport can execute a handler's <c>IResult</c>. If not, such a call is refused.</summary>
    public virtual bool ExecutesHttpResults => false;

    /// <summary>
    /// Whether the transport itself logs a handler's unexpected exception, because it first lets the application decide
    /// what the exception means. See <see cref="WireError.AwaitsLogging"/>.
    /// </summary>
    public virtual bool LogsCrashes => false;

    /// <summary>The streamed files of the call, or null if its transport or its action has no place for any.</summary>
    public virtual AttachedFiles? Files => null;

    /// <summary>
    /// Applies the application's authorization rules for the action that is called. Doing so may authenticate the
    /// caller, and so change <c>User</c>.
    /// </summary>
    public abstract ValueTask<Verdict> AuthorizeAsync(ServedAction action);

    /// <summary>
    /// Tells what the verdict would be if this caller called another action directly, perhaps one of another schema.
    /// It must not change the user that the handler sees.
    /// </summary>
    public abstract ValueTask<Verdict> AuthorizeOtherAsync(ActionInfo action);

    private sealed class UnknownCaller : RemoteCaller
    {
        public override ClaimsPrincipal? User => null;

        public override IReadOnlyDictionary<string, string> Headers => HeaderSets.Empty;

        public override ValueTask<Verdict> AuthorizeAsync(ServedAction action) => new(Verdict.NotChecked);

        public override ValueTask<Verdict> AuthorizeOtherAsync(ActionInfo action) => new(Verdict.NotChecked);

        // The ambient caller must be cleared, and not just left alone. A connection that was started inside a handler
        // inherits that handler's caller, and the calls that arrive on it must not run as that caller.
        public override void MakeAmbient() => ClearAmbient();
    }
}
