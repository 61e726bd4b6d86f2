namespace Keyway.Tool;

/// <summary>Makes a name free by giving it a number.</summary>
internal static class Numbered
{
    /// <summary>The first of name, name2, name3 and so on that <paramref name="tryTake"/> gets.</summary>
    public static string FirstFree(string name, Func<string, bool> tryTake) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? name : $"{name}{number}").First(tryTake);
}
