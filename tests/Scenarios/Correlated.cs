using Keyway;

namespace Scenarios;

/// <summary>Scenario C, spelled <c>{name, content}</c>.</summary>
[Schema]
public sealed partial class Named;

[Path<Named>]
public interface INamedMethods
{
    [Method("method_a")]
    string MethodA(string content);

    [Method("method_b")]
    int MethodB(int content);
}

public sealed class NamedMethods : INamedMethods
{
    public string MethodA(string content) => content.ToUpperInvariant();

    public int MethodB(int content) => content * 2;
}

/// <summary>Scenario C, spelled <c>{method, arg}</c>, from functions alone.</summary>
[Schema]
public sealed partial class Arg;

[Path<Arg>]
public static class ArgFunctions
{
    public static int A(int arg) => arg + 1;

    public static string B(string arg) => arg + "!";
}

/// <summary>Scenario C, spelled <c>{name, options}</c>.</summary>
[Schema]
public sealed partial class Options;

public sealed record OptionsA(int O1);

public sealed record OptionsB(string O2);

[Path<Options>]
public sealed class OptionsMethods
{
    public int A(OptionsA options) => options.O1;

    public string B(OptionsB options) => options.O2;
}
