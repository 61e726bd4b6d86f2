namespace Keyway;

/// <summary>How much of a JSON value <see cref="UnionFit"/> looks at. The rest counts as an exact fit.</summary>
/// <param name="Levels">How many levels into the value it looks.</param>
/// <param name="Items">How many items of each list or dictionary it looks at.</param>
internal readonly record struct FitReach(int Levels, int Items)
{
    public static FitReach Quick => new(Levels: 4, Items: 8);

    /// <summary>For a value that two cases fit equally well at a quick look.</summary>
    public static FitReach Thorough => new(Levels: 8, Items: 1000);

    public bool IsSpent => Levels == 0;

    /// <summary>The reach that is left one level further in.</summary>
    public FitReach Deeper => this with { Levels = Levels - 1 };
}
