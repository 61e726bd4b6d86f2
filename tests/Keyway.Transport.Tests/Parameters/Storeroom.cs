namespace Keyway.Transport.Tests;

[Schema]
public sealed partial class Storeroom;

public sealed record Crate(string Label);

[InProcess]
public sealed record MasterKey;

[Path<Storeroom>]
public sealed class StoreroomActions
{
    /// <summary>Moves a crate.</summary>
    /// <param name="from">The shelf that has it.</param>
    /// <param name="to">The shelf that gets it.</param>
    /// <param name="note">Why it moves.</param>
    [Http("GET", "/move/{from}")]
    public string Move(int from, [System.ComponentModel.DataAnnotations.Range(1, 9)] int to, string note = "none") =>
        $"{from}>{to} {note}";

    /// <summary>Stores crates.</summary>
    /// <param name="crate">What to store.</param>
    /// <param name="count">How many of <paramref name="crate"/>.</param>
    public string Store(Crate crate, int count = 1) => $"{crate.Label} {count}";

    [Next<StoreroomActions>(nameof(Move), From = "Shelf, Neighbour")]
    public Spot Locate() => new(1, 2);

    [Http("GET", "/count")]
    public string Count(int? limit = 20) => $"{limit}";

    public string Find(string text = "all", int page = 1) => $"{text} {page}";

    public void HiddenByType(int id, MasterKey key) { }

    public void Carry(int id, Message<Storeroom> then) { }

    [InProcess]
    public void Secret() { }
}

public sealed record Spot(int Shelf, int Neighbour);
