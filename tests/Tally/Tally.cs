using System.Diagnostics;

namespace Keyway.Testing;

[Schema]
public sealed partial class Tally;

[Path<Tally>]
public sealed class Counter
{
    /// <summary>The number whose handler kills its worker. For any other negative number, the handler throws.</summary>
    public const int Fatal = int.MinValue;

    /// <summary>What a worker prints once it has started.</summary>
    public const string Started = "started";

    public async Task Count(int number)
    {
        if (number == Fatal)
        {
            Crash();
        }

        await Task.Delay(10);
        Console.WriteLine(number >= 0 ? number : throw new InvalidOperationException("Poison."));
    }

    public void Crash()
    {
        Process.GetCurrentProcess().Kill();
        Thread.Sleep(Timeout.Infinite);
    }
}
