using Keyway.Constraints;

namespace Keyway.Tool.Tests;

[Schema]
public sealed partial class Lighthouse;

[Path<Lighthouse>("lamp")]
public interface ILighthouseLamp
{
    void Show(Flash flash);
}

public sealed record Flash(
    [TextLength(1), Pattern("^[a-z]+$")] string Code,
    [ItemCount(1, 3), UniqueItems] string[] Colours,
    [MultipleOf(0.5)] double Seconds
);
