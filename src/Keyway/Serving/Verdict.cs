namespace Keyway;

/// <summary>
/// What the application's authorization says of a caller and an action: allowed, refused, or not checked at all.
/// The default value is <see cref="NotChecked"/>, with which the <see cref="Gate"/> refuses a guarded action.
/// </summary>
internal readonly struct Verdict
{
    public static Verdict NotChecked => default;

    public static Verdict Allowed => new() { IsAllowed = true };

    public bool IsAllowed { get; private init; }

    /// <summary>The error for the caller, if it was refused.</summary>
    public WireError? Refusal { get; private init; }

    /// <summary>
    /// When the credentials that were checked expire. It is set only where a call can outlive its credentials, as a
    /// stream or a call on a WebSocket can.
    /// </summary>
    public CredentialExpiry? Expiry { get; init; }

    public static Verdict Refused(WireError refusal) => new() { Refusal = refusal };
}
