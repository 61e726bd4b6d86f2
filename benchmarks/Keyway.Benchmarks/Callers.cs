namespace Keyway.Benchmarks;

/// <summary>Keeps a number of calls in flight, and gives a checksum of their results.</summary>
internal static class Callers
{
    public static async ValueTask<int> RunAsync(int calls, int inFlight, Func<Inquiry, ValueTask<Quote>> call) =>
        (
            await Task.WhenAll(
                Enumerable
                    .Range(0, inFlight)
                    .Select(async _ =>
                    {
                        int sum = 0;
                        for (int i = 0; i < calls / inFlight; i++)
                        {
                            sum += (await call(new Inquiry(1, "TEA", 3))).Id;
                        }

                        return sum;
                    })
            )
        ).Sum();
}
