using Keyway;

namespace Scenarios;

/// <summary>Scenario C with 16 actions.</summary>
[Schema]
public sealed partial class Sixteen;

[Path<Sixteen>]
public sealed class SixteenMethods
{
    [Method("method_a")]
    public string MethodA(string content) => $"a:{content}";

    [Method("method_b")]
    public string MethodB(int content) => $"b:{content}";

    [Method("method_c")]
    public string MethodC(string content) => $"c:{content}";

    [Method("method_d")]
    public string MethodD(int content) => $"d:{content}";

    [Method("method_e")]
    public string MethodE(string content) => $"e:{content}";

    [Method("method_f")]
    public string MethodF(int content) => $"f:{content}";

    [Method("method_g")]
    public string MethodG(string content) => $"g:{content}";

    [Method("method_h")]
    public string MethodH(int content) => $"h:{content}";

    [Method("method_i")]
    public string MethodI(string content) => $"i:{content}";

    [Method("method_j")]
    public string MethodJ(int content) => $"j:{content}";

    [Method("method_k")]
    public string MethodK(string content) => $"k:{content}";

    [Method("method_l")]
    public string MethodL(int content) => $"l:{content}";

    [Method("method_m")]
    public string MethodM(string content) => $"m:{content}";

    [Method("method_n")]
    public string MethodN(int content) => $"n:{content}";

    [Method("method_o")]
    public string MethodO(string content) => $"o:{content}";

    [Method("method_p")]
    public string MethodP(int content) => $"p:{content}";
}
