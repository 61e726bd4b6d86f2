namespace Keyway;

/// <summary>The time at which a caller's credentials expire, with the clock that tells whether it has come.</summary>
internal sealed class CredentialExpiry(DateTimeOffset time, TimeProvider clock)
{
    /// <summary>What the caller is told once the time has passed.</summary>
    public static readonly WireError Refusal = WireError.Refused(
        RefusalReason.Unauthenticated,
        "The caller's credentials have expired."
    );

    private volatile bool _hasPassed;

    public TimeProvider Clock => clock;

    public TimeSpan TimeLeft => time - clock.GetUtcNow();

    /// <summary>Once this is true it stays true, even if the clock is set back.</summary>
    public bool HasPassed
    {
        get
        {
            if (!_hasPassed && TimeLeft <= TimeSpan.Zero)
            {
                _hasPassed = true;
            }

            return _hasPassed;
        }
    }
}
