namespace Keyway.Tool;

/// <summary>Finds a name that is still free, by putting a number after the name that is wanted.</summary>
internal static class FreeName
{
    /// <summary>Takes the first that is free of <c>name</c>, <c>name2</c>, <c>name3</c> and so on.</summary>
    /// <param name="name">The name that is wanted.</param>
    /// <param name="tryTake">Takes a name and gives true, or gives false if it is in use, like a set's Add.</param>
    public static string Find(string name, Func<string, bool> tryTake)
    {
        string candidate = name;
        int number = 1;
        while (!tryTake(candidate))
        {
            number++;
            candidate = $"{name}{number}";
        }

        return candidate;
    }
}
