using System.Security.Claims;

namespace Keyway;

/// <summary>
/// Supplies the user and the headers of one call. The source of the running call is kept in an async local, and
/// <see cref="CallerInfo.Current"/> reads it from there.
/// </summary>
internal abstract class CallerSource
{
    private static readonly CallerSource Nobody = new FixedCaller(user: null, HeaderSets.Empty);
    private static readonly AsyncLocal<CallerSource?> Running = new();

    /// <summary>The caller of the call that is running, or an anonymous caller outside any call.</summary>
    public static CallerSource Ambient => Running.Value ?? Nobody;

    /// <summary>The user, or null if the caller is anonymous.</summary>
    public abstract ClaimsPrincipal? User { get; }

    public abstract IReadOnlyDictionary<string, string> Headers { get; }

    /// <summary>Makes this the ambient caller, until the async method that is running returns.</summary>
    public virtual void MakeAmbient() => Running.Value = this;

    /// <summary>Makes the ambient caller anonymous. That costs nothing if there is no ambient caller.</summary>
    protected static void ClearAmbient() => Running.Value = null;
}

/// <summary>A caller whose user and headers were given, and never change.</summary>
internal sealed class FixedCaller(ClaimsPrincipal? user, IReadOnlyDictionary<string, string> headers) : CallerSource
{
    public override ClaimsPrincipal? User => user;

    public override IReadOnlyDictionary<string, string> Headers => headers;
}
