namespace Keyway;

/// <summary>
/// What a transport knows of whoever sent a call. The <see cref="Gate"/> asks it for a verdict and for a scope.
/// A transport that knows its callers derives from this class. Any other passes <see cref="Unknown"/>.
/// </summary>
internal class RemoteCaller
{
    /// <summary>A caller of whom nothing is known. It can call only actions that need no authorization.</summary>
    public static readonly RemoteCaller Unknown = new();

    /// <summary>
    /// The services of a scope that the call should share, such as that of its HTTP request. If this is null, a call
    /// that needs a scope gets a new one. It is read only for such calls, because making a scope takes time.
    /// </summary>
    public virtual IServiceProvider? Scope => null;

    /// <summary>Applies the application's authorization rules for an action to this caller.</summary>
    public virtual ValueTask<Verdict> AuthorizeAsync(ServedAction action) => new(Verdict.NotChecked);

    /// <summary>
    /// Makes this the ambient caller, which is the one that a handler finds when it asks who is calling. That lasts for
    /// the rest of the async method that is running. This method is called each time before the handler's code runs:
    /// at the start of the call, for each item of a stream, and when the stream is disposed.
    /// </summary>
    public virtual void MakeAmbient() { }
}
