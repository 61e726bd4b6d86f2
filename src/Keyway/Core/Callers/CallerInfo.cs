using System.Security.Claims;

namespace Keyway;

/// <summary>
/// Who sent a call: a user, and the headers that came with the call. It is the same on every transport and in process.
/// A handler takes it as a constructor parameter, and middleware reads <see cref="Call{TContent, TResult}.Caller"/>.
/// </summary>
public sealed class CallerInfo
{
    // Null for Current, which looks the caller up each time.
    private readonly CallerSource? _fixed;

    /// <summary>Creates a caller that never changes, for a test or for a transport of your own.</summary>
    /// <param name="user">The user. Without one, the caller is anonymous.</param>
    /// <param name="headers">
    /// The headers. They are copied, and the values of a repeated name are joined by commas.
    /// </param>
    public CallerInfo(ClaimsPrincipal? user = null, IEnumerable<KeyValuePair<string, string>>? headers = null)
        : this(new FixedCaller(user, HeaderSets.Copy(headers ?? []))) { }

    internal CallerInfo(CallerSource? source) => _fixed = source;

    /// <summary>
    /// Always stands for the caller of the call that is running, so one handler instance can keep it for all calls.
    /// Outside any call it is anonymous. A container injects this instance.
    /// </summary>
    public static CallerInfo Current { get; } = new(source: null);

    /// <summary>The user. For an anonymous caller, it is a user who is not authenticated and has no claims.</summary>
    public ClaimsPrincipal User => Source.User ?? new ClaimsPrincipal(new ClaimsIdentity());

    /// <summary>
    /// The headers, by names in any case. The sender chose them, so trust them no more than the content.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call came by an HTTP request that has ended, and its headers were not read before.
    /// </exception>
    public IReadOnlyDictionary<string, string> Headers => Source.Headers;

    /// <summary>The caller that this object stands for at this moment.</summary>
    internal CallerSource Source => _fixed ?? CallerSource.Ambient;
}
