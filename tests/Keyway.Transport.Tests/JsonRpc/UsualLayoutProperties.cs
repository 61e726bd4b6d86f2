using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;

namespace Keyway.Transport.Tests;

/// <summary>A space in front keeps a message from the shortcut for the usual layout, and must change nothing.</summary>
public sealed partial class UsualLayoutProperties
{
    private static readonly string[] Values =
    [
        """{"minuend":5,"subtrahend":2}""",
        """[{"minuend":5,"subtrahend":2}]""",
        """[{"minuend":5,"subtrahend":2} ]""",
        """[{"a":1},{"b":2}]""",
        "[5,2]",
        "[]",
        "{}",
        "[{}]",
        """[{"a":[[1]]}]""",
        """{"a":[[[1]]]}""",
        """["}]"]""",
        """{"a":1},"params":{"b":2}""",
        """[{"a":1}],"id":[2]""",
        """{},"error":{"code":1,"message":"no"}""",
        """{"minuend":5,"subtrahend":2},"headers":{"A":"b"}""",
        """[{"minuend":5,"subtrahend":2}],"headers":{"A":"b","C":"}]"}""",
        """[{"minuend":5,"subtrahend":2}],"headers":[{"A":"b"}]""",
        """{"minuend":5,"subtrahend":2,"headers":{"A":"b"}}""",
        "3",
        "\"[]\"",
        "3,\"x\":[]",
    ];

    private static readonly Gen<(int At, int Cut, string Text)[]> Damages = Gen.Select(
        Gen.Int[0, 999],
        Gen.Int[0, 1],
        Among("", "{", "}", "[", "]", "\"", ",", ":", "\\", " ", "0", "7", ".", "e", "é", "\t")
    ).Array[0, 2];

    private static readonly Gen<int> Depths = Among(2, 3, 4, 5, 64, 64);

    private static readonly Dispatcher<Calculator> Served = new CalculatorHandlers
    {
        Calculations = new(new Witness()),
    }.ToDispatcher(calculator =>
        calculator.Handle(Calculator.Subtract, (operands, _, _) => new(SubtractAndCountHeaders(operands)))
    );

    [Fact]
    public Task A_call_gets_the_same_answer() =>
        Gen.Select(
                Among("1", "70", "0", "07", "99999999999999999999"),
                Among("subtract", "any", "\\u0061ny", "", "missing"),
                Among("", "", "", "\"headers\":{\"D\":\"e\"},"),
                Among(Values),
                Damages,
                Depths
            )
            .HoldsAsync(2500, async sample =>
            {
                var (id, method, beforeParams, value, damages, depth) = sample;
                string intact =
                    $$"""{"jsonrpc":"2.0","id":{{id}},"method":"{{method}}",{{beforeParams}}"params":{{value}}}""";
                string request = Damage(intact, damages);
                Assert.Equal(await AnswerAsync(" " + request, depth), await AnswerAsync(request, depth));
            });

    [Fact]
    public Task A_result_ends_its_call_in_the_same_way() =>
        Gen.Select(Among(Values), Damages, Depths)
            .HoldsAsync(1500, async sample =>
            {
                var (value, damages, depth) = sample;
                string response = Damage($$"""{"jsonrpc":"2.0","id":1,"result":{{value}}}""", damages);
                Assert.Equal(await OutcomeAsync(" " + response, depth), await OutcomeAsync(response, depth));
            });

    private static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static string Damage(string json, (int At, int Cut, string Text)[] damages) =>
        damages.Aggregate(json, (text, damage) =>
            text.Remove(damage.At % text.Length, damage.Cut).Insert(damage.At % text.Length, damage.Text)
        );

    private static RawPeer Peer(int depth) =>
        new(
            new()
            {
                Json = new() { MaxDepth = depth },
                Logger = new LogBook(),
            },
            Served
        );

    // The result shows how many headers came, so that the comparison covers them.
    private static int SubtractAndCountHeaders(Subtraction operands) =>
        operands.Minuend - operands.Subtrahend + (1000 * CallerInfo.Current.Headers.Count);

    private static async Task<string> AnswerAsync(string request, int depth)
    {
        await using RawPeer peer = Peer(depth);
        await peer.SendAsync(request);
        peer.StopSending();
        return Position().Replace(await peer.ReadTextAsync() ?? "", "");
    }

    private static async Task<string> OutcomeAsync(string response, int depth)
    {
        await using RawPeer peer = Peer(depth);
        Task<JsonElement> call = peer.Calls.SendAsync(Calculator.Any, JsonElement.Parse("1")).AsTask();
        await peer.SendAsync(response);
        peer.StopSending();
        return await Record.ExceptionAsync(call.Soon) is { } error
            ? Position().Replace($"{error.GetType()}: {error.Message}", "")
            : (await call).GetRawText();
    }

    // The space moves the place of a fault by one.
    [GeneratedRegex(@"byte \d+")]
    private static partial Regex Position();
}
