namespace Keyway.Testing;

[Schema]
public sealed partial class Tally;

[Path<Tally>]
public sealed class Counter
{
    public async Task Count(int number)
    {
        await Task.Delay(10);
        Console.WriteLine(number >= 0 ? number : throw new InvalidOperationException("Poison."));
    }
}
