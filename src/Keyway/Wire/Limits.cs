namespace Keyway;

/// <summary>Checks the limits that users set in a transport's options.</summary>
internal static class Limits
{
    /// <summary>Returns the value, or throws if it is zero or negative.</summary>
    public static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }
}
