namespace Keyway;

/// <summary>What a caller is told when it is not let in. The words are the same on every transport.</summary>
internal static class Refusals
{
    public static readonly WireError Unauthenticated = WireError.Refused(
        RefusalReason.Unauthenticated,
        "The action needs an authenticated caller."
    );

    public static readonly WireError Forbidden = WireError.Refused(
        RefusalReason.Forbidden,
        "The caller may not use this action."
    );

    public static readonly WireError CannotAuthorize = WireError.Refused(
        RefusalReason.Forbidden,
        "The action needs authorization, which this transport cannot check."
    );

    public static readonly WireError MisplacedGuard = WireError.Refused(
        RefusalReason.Forbidden,
        "The action is closed, because the server cannot enforce one of its guards. The server's log says which."
    );
}
