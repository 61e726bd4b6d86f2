namespace Keyway;

/// <summary>Checks on the limits in transports' options.</summary>
internal static class Limits
{
    public static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }
}
