using CsCheck;

namespace Keyway.Testing;

/// <summary>
/// Runs a property on the same cases every time. CsCheck's own seed fixes only the first case, so each case gets one.
/// To shrink a failure, pass the seed that it prints to <c>Sample</c>.
/// </summary>
internal static class Seeded
{
    public static void Holds<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        foreach (string seed in Seeds(cases))
        {
            generator.Sample(property, seed: seed, iter: 1, threads: 1);
        }
    }

    public static async Task HoldsAsync<T>(this Gen<T> generator, int cases, Func<T, Task> property)
    {
        foreach (string seed in Seeds(cases))
        {
            await generator.SampleAsync(property, seed: seed, iter: 1, threads: 1);
        }
    }

    private static IEnumerable<string> Seeds(int count)
    {
        var source = new PCG(1, 2026);
        return Enumerable.Range(0, count).Select(_ => new PCG(1, source.Next64()).ToString());
    }
}
