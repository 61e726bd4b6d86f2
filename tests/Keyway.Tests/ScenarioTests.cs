using System.Text;
using System.Text.Json;
using Scenarios;

namespace Keyway.Tests;

/// <summary>The rows of the reference scenarios that compile.</summary>
public sealed class ScenarioTests
{
    private readonly Dispatcher<Nested> _nested = new NestedHandlers
    {
        Aaa = new(),
        Bbb = new(),
        Ccc = new(),
    }.ToDispatcher();
    private readonly Dispatcher<Named> _named = new NamedHandlers { NamedMethods = new NamedMethods() }.ToDispatcher();

    [Fact]
    public async Task Nested_calls_are_statically_typed()
    {
        AaaXxx first = await _nested.SendAsync(Nested.Aaa.Xxx);
        BbbXxx second = await _nested.SendAsync(Nested.Bbb.Xxx);
        CccZzz third = await _nested.SendAsync(Nested.Ccc.Zzz, "text");
        Assert.Equal("""["AAA-XXX","BBB-XXX","CCC-ZZZ"]""", JsonSerializer.Serialize<object[]>([first, second, third]));
    }

    [Fact]
    public async Task Links_lead_to_typed_keys_around_a_cycle()
    {
        CccZzz first = await _nested.SendAsync(Nested.Bbb.Xxx.Next, "text");
        AaaZzz second = await _nested.SendAsync(Nested.Ccc.Zzz.Next);
        AaaZzz third = await _nested.SendAsync(Nested.Aaa.Zzz.Next.Next.Next);
        Assert.Equal("""["CCC-ZZZ","AAA-ZZZ","AAA-ZZZ"]""", JsonSerializer.Serialize<object[]>([first, second, third]));
    }

    [Fact]
    public async Task Flat_calls_are_statically_typed()
    {
        Dispatcher<Flat> flat = new FlatHandlers { FlatMethods = new() }.ToDispatcher();
        (string, int, bool) results = (
            await flat.SendAsync(Flat.Aaa),
            await flat.SendAsync(Flat.Bbb),
            await flat.SendAsync(Flat.Ccc, "yes")
        );
        Assert.Equal(("text", 42, true), results);
    }

    [Fact]
    public async Task Name_and_content_reach_the_matching_handler()
    {
        await AssertCorrelated(
            _named,
            MessageFormat.Default,
            new NamedMessage.MethodA("a"),
            """{"name":"method_a","content":"a"}""",
            "A"
        );
        await AssertCorrelated(
            _named,
            MessageFormat.Default,
            new NamedMessage.MethodB(2),
            """{"name":"method_b","content":2}""",
            4
        );
        await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await _named.SendJsonAsync("""{"name":"method_a","content":2}"""u8)
        );
        var error = await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await _named.SendJsonAsync("""{"name":"method_b","content":"2"}""")
        );
        Assert.Equal("Line 1: method_b takes int, but $.content is a string.", error.Message);
    }

    [Fact]
    public async Task Sixteen_actions_each_reach_their_handler()
    {
        Dispatcher<Sixteen> sixteen = new SixteenHandlers { SixteenMethods = new() }.ToDispatcher();
        await AssertCorrelated(
            sixteen,
            MessageFormat.Default,
            new SixteenMessage.MethodP(1),
            """{"name":"method_p","content":1}""",
            "p:1"
        );
        foreach (var (i, letter) in "abcdefghijklmnop".Index())
        {
            var (right, wrong) = i % 2 == 0 ? ("\"1\"", "1") : ("1", "\"1\"");
            Assert.Equal(
                $"{letter}:1",
                await sixteen.SendJsonAsync($$"""{"name":"method_{{letter}}","content":{{right}}}""")
            );
            await Assert.ThrowsAsync<InvalidContentException>(async () =>
                await sixteen.SendJsonAsync($$"""{"name":"method_{{letter}}","content":{{wrong}}}""")
            );
        }
    }

    [Fact]
    public async Task Method_and_arg_reach_the_matching_function()
    {
        var format = new MessageFormat("/method", "/arg");
        Dispatcher<Arg> functions = new ArgHandlers().ToDispatcher();
        await AssertCorrelated(functions, format, new ArgMessage.A(1), """{"method":"a","arg":1}""", 2);
        await AssertCorrelated(functions, format, new ArgMessage.B("b"), """{"method":"b","arg":"b"}""", "b!");
        Assert.Equal(
            "Line 1: b takes string, but $.arg is a number.",
            new MessageSerializer<Arg>(format).Read("""{"method":"b","arg":1}""").Invalid?.Message
        );
    }

    [Fact]
    public async Task Name_and_options_reach_the_matching_handler()
    {
        var format = new MessageFormat("/name", "/options");
        Dispatcher<Options> options = new OptionsHandlers { OptionsMethods = new() }.ToDispatcher();
        await AssertCorrelated(options, format, new OptionsMessage.A(new(1)), """{"name":"a","options":{"o1":1}}""", 1);
        await AssertCorrelated(
            options,
            format,
            new OptionsMessage.B(new("x")),
            """{"name":"b","options":{"o2":"x"}}""",
            "x"
        );
        Assert.Equal(
            "Line 1: a takes OptionsA, but $.options.o1 is missing (expected int).",
            new MessageSerializer<Options>(format).Read("""{"name":"a","options":{"o2":"x"}}""").Invalid?.Message
        );
    }

    [Fact]
    public void A_type_test_narrows_the_content()
    {
        Message<Named>[] messages = [new NamedMessage.MethodA("four"), new NamedMessage.MethodB(5)];
        Assert.Equal([4, -1], messages.Select(message => message is NamedMessage.MethodA a ? a.Content.Length : -1));
        Assert.Equal(
            [4, 5],
            messages.Select(message =>
                message switch
                {
                    NamedMessage.MethodA { Content: var text } => text.Length,
                    NamedMessage.MethodB(var number) => number,
                }
            )
        );
    }

    private static async Task AssertCorrelated<TSchema>(
        Dispatcher<TSchema> dispatcher,
        MessageFormat format,
        Message<TSchema> message,
        string json,
        object result
    )
        where TSchema : ISchema<TSchema>
    {
        var serializer = new MessageSerializer<TSchema>(format);
        Assert.Equal(result, await dispatcher.SendAsync(message));
        Assert.Equal(result, await dispatcher.SendJsonAsync(json, serializer));
        Assert.Equal(result, await dispatcher.SendJsonAsync(Encoding.UTF8.GetBytes(json), serializer));
        Assert.Equal(
            result,
            await dispatcher.SendJsonAsync(new MemoryStream(Encoding.UTF8.GetBytes(json)), serializer)
        );
        Assert.Equal(json, serializer.Write(message));
    }
}
