namespace Keyway.Tool.Queue;

/// <summary>How <c>keyway queue</c> ends. Scripts rely on these numbers.</summary>
internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;

    /// <summary>An id names no dead letter. All else that was asked for is done.</summary>
    public const int NoSuchLetter = 2;

    /// <summary>What shells report for a program that Ctrl+C ended.</summary>
    public const int Interrupted = 130;
}
