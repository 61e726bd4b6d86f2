using Keyway;

namespace Scenarios;

/// <summary>Scenario B: a flat schema.</summary>
[Schema]
public sealed partial class Flat;

[Path<Flat>]
public sealed class FlatMethods
{
    public string Aaa() => "text";

    public int Bbb() => 42;

    public bool Ccc(string content) => content == "yes";
}
