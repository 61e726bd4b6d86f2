namespace Webhooks;

public enum Outcome
{
    Handled,
    Unhandled,
    Invalid,
}

/// <summary>Counts deliveries by how they went.</summary>
public sealed class Tally
{
    private readonly long[] _counts = new long[3];

    public void Add(Outcome outcome) => Interlocked.Increment(ref _counts[(int)outcome]);

    /// <summary>Prints the counts, and gives the exit code.</summary>
    public int Report()
    {
        var (handled, unhandled, invalid) = (
            _counts[(int)Outcome.Handled],
            _counts[(int)Outcome.Unhandled],
            _counts[(int)Outcome.Invalid]
        );
        Console.WriteLine($"{_counts.Sum()} deliveries: {handled} handled, {unhandled} unhandled, {invalid} invalid");
        return invalid > 0 ? 1 : 0;
    }
}
