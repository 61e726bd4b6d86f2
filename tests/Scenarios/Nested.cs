using System.Text.Json.Serialization;
using Keyway;

namespace Scenarios;

/// <summary>Scenario A: a nested schema whose links form a cycle.</summary>
[Schema]
public sealed partial class Nested;

[Path<Nested>("aaa")]
public sealed class Aaa
{
    [Next<Bbb>(nameof(Bbb.Xxx))]
    public AaaZzz Zzz() => AaaZzz.Value;

    [Next<Ccc>(nameof(Ccc.Zzz))]
    public Task<AaaXxx> XxxAsync() => Task.FromResult(AaaXxx.Value);
}

[Path<Nested>("bbb")]
public sealed class Bbb
{
    [Next<Ccc>(nameof(Ccc.Zzz))]
    public ValueTask<BbbXxx> Xxx() => new(BbbXxx.Value);
}

[Path<Nested>("ccc")]
public sealed class Ccc
{
    [Next<Aaa>(nameof(Aaa.Zzz))]
    public CccZzz Zzz(string content) =>
        content is not null ? CccZzz.Value : throw new ArgumentNullException(nameof(content));
}

[JsonConverter(typeof(JsonStringEnumConverter<AaaZzz>))]
public enum AaaZzz
{
    [JsonStringEnumMemberName("AAA-ZZZ")]
    Value,
}

[JsonConverter(typeof(JsonStringEnumConverter<AaaXxx>))]
public enum AaaXxx
{
    [JsonStringEnumMemberName("AAA-XXX")]
    Value,
}

[JsonConverter(typeof(JsonStringEnumConverter<BbbXxx>))]
public enum BbbXxx
{
    [JsonStringEnumMemberName("BBB-XXX")]
    Value,
}

[JsonConverter(typeof(JsonStringEnumConverter<CccZzz>))]
public enum CccZzz
{
    [JsonStringEnumMemberName("CCC-ZZZ")]
    Value,
}
