namespace Keyway.Generator.Tests;

/// <summary>
/// The rows of the reference scenarios that must not compile, from the assembly that declares them and from another.
/// </summary>
public sealed class ScenarioBuildTests
{
    private static readonly string Source = string.Concat(
            ((string[])["Nested", "Flat", "Correlated"]).Select(name =>
                string.Join(
                    '\n',
                    Checkout
                        .Read($"tests/Scenarios/{name}.cs")
                        .Split('\n')
                        .SkipWhile(line => !line.StartsWith("///", StringComparison.Ordinal))
                )
            )
        )
        .Insert(0, "using System.Text.Json.Serialization;\n");

    private static readonly Build Library = Build.Of(Source).AssertClean();

    [Theory]
    [InlineData("await nested.SendAsync(Nested.Ddd.Zzz);", "CS0117", "Ddd")]
    [InlineData("await nested.SendAsync(Nested.Bbb.Zzz);", "CS0117", "Zzz")]
    [InlineData(
        "await nested.SendAsync(Nested.Aaa.Xxx, \"text\");",
        "KW0102",
        "aaa.xxx takes no content, but the call passes string"
    )]
    [InlineData("await nested.SendAsync(Nested.Aaa.Zzz.Next, \"text\");", "KW0102", "bbb.xxx takes no content")]
    [InlineData("await nested.SendAsync(Nested.Ccc.Zzz.Next, \"text\");", "KW0102", "aaa.zzz takes no content")]
    [InlineData(
        "await nested.SendAsync(Nested.Ccc.Zzz);",
        "KW0101",
        "ccc.zzz takes string, but the call passes no content"
    )]
    [InlineData("await nested.SendAsync(Nested.Bbb.Xxx.Next);", "KW0101", "ccc.zzz takes string")]
    [InlineData("BbbXxx result = await nested.SendAsync(Nested.Aaa.Xxx);", "CS0266", "AaaXxx")]
    public void A_wrong_nested_call_fails_the_build(string statement, string id, string message) =>
        AssertRefused(statement, id, message);

    [Theory]
    [InlineData("await flat.SendAsync(Flat.Bbb, 1);", "KW0102", "bbb takes no content, but the call passes int")]
    [InlineData("await flat.SendAsync(Flat.Ccc, 123);", "KW0103", "ccc takes string, but the call passes int")]
    [InlineData("await flat.SendAsync(Flat.Ccc);", "KW0101", "ccc takes string, but the call passes no content")]
    public void A_wrong_flat_call_fails_the_build(string statement, string id, string message) =>
        AssertRefused(statement, id, message);

    [Theory]
    [InlineData("_ = new NamedMessage.MethodA(1);", "KW0103", "method_a takes string, but the message passes int")]
    [InlineData(
        "_ = new NamedMessage.MethodB(\"text\");",
        "KW0103",
        "method_b takes int, but the message passes string"
    )]
    [InlineData("_ = new ArgMessage.A(\"text\");", "KW0103", "a takes int")]
    [InlineData("_ = new ArgMessage.B(1);", "KW0103", "b takes string")]
    [InlineData(
        "_ = new OptionsMessage.A(new OptionsB(\"text\"));",
        "KW0103",
        "a takes OptionsA, but the message passes OptionsB"
    )]
    [InlineData(
        "OptionsMessage.B message = new(new OptionsA(1));",
        "KW0103",
        "b takes OptionsB, but the message passes OptionsA"
    )]
    [InlineData(
        "_ = new NamedMessage.MethodA();",
        "KW0101",
        "method_a takes string, but the message passes no content"
    )]
    [InlineData("_ = new FlatMessage.Aaa(1);", "KW0102", "aaa takes no content")]
    [InlineData("_ = new NamedHandlers { };", "CS9035", "NamedMethods")]
    [InlineData("_ = new NamedHandlers { NamedMethods = new OptionsMethods() };", "CS0029", "INamedMethods")]
    [InlineData(
        "Message<Named> any = null!; if (any is NamedMessage.MethodB m) { string text = m.Content; }",
        "CS0029",
        "'int' to 'string'"
    )]
    public void A_mismatched_message_or_table_fails_the_build(string statement, string id, string message) =>
        AssertRefused(statement, id, message);

    [Theory]
    [InlineData("await flat.SendAsync(Flat.Ccc, CancellationToken.None);", "KW0101", "ccc takes string")]
    [InlineData("await flat.SendAsync(Flat.Ccc, cancellationToken: default);", "KW0101", "ccc takes string")]
    [InlineData("await flat.SendAsync(Flat.Ccc, 1, CancellationToken.None);", "KW0103", "passes int")]
    [InlineData("await flat.SendAsync(content: 1, key: Flat.Ccc);", "KW0103", "passes int")]
    [InlineData("await flat.SendAsync(Flat.Ccc, \"a\", \"b\");", "KW0103", "passes string and string")]
    [InlineData("_ = flat?.SendAsync(Flat.Ccc, 1);", "KW0103", "ccc takes string")]
    [InlineData("var key = Flat.Ccc; await flat.SendAsync(key, 1);", "KW0103", "The action of 'key' takes string")]
    [InlineData(
        "await flat.SendAsync(Nested.Aaa.Xxx);",
        "KW0104",
        "aaa.xxx is an action of Nested, but the dispatcher is for Flat"
    )]
    [InlineData("await flat.SendAsync(new NamedMessage.MethodB(1));", "KW0104", "method_b is an action of Named")]
    [InlineData(
        "await flat.SendAsync(\"text\");",
        "KW0105",
        "The call passes string, but no key. Pass one before the content: Flat.Ccc."
    )]
    [InlineData("await nested.SendAsync(\"text\", CancellationToken.None);", "KW0105", "Nested.Ccc.Zzz")]
    [InlineData("await flat.SendAsync(Flat.Ccc, missing);", "CS0103", "missing")]
    public void Other_spellings_of_a_wrong_call_are_explained(string statement, string id, string message) =>
        AssertRefused(statement, id, message);

    [Theory]
    [InlineData("DayOfWeek")]
    [InlineData("byte")]
    public void A_constant_that_inference_does_not_convert_is_explained(string content) =>
        Build
            .Program(
                $"[Schema] public partial class S; [Path<S>] public interface IP {{ void Put({content} value); }}",
                "return default(Dispatcher<S>)!.SendAsync(S.Put, 0); // here"
            )
            .AssertFailsHere("KW0103", $"put takes {content}, but the call passes int");

    [Fact]
    public void A_token_is_no_content_even_where_any_object_would_do() =>
        Build
            .Program(
                "[Schema] public partial class S; [Path<S>] public interface IP { void Put(object value); }",
                "return default(Dispatcher<S>)!.SendAsync(S.Put, CancellationToken.None); // here"
            )
            .AssertOnly("KW0101", "put takes object");

    [Fact]
    public void Adding_an_action_breaks_each_implementation()
    {
        const string Template = """
            [Schema] public sealed partial class S;
            [Path<S>] public interface IMethods { int A(int x); MORE }
            public sealed class Methods : IMethods { public int A(int x) => x; } // here
            """;
        Build.Of(Template.Replace("MORE", "", StringComparison.Ordinal)).AssertClean();
        Build
            .Of(Template.Replace("MORE", "int B(string x);", StringComparison.Ordinal))
            .AssertOnly("CS0535", "B(string)");
    }

    [Fact]
    public void Adding_a_path_type_breaks_each_table_and_switch()
    {
        const string Uses = """
            [Schema] public sealed partial class S;
            [Path<S>] public sealed class First { public int A(int x) => x; }
            public static class Uses
            {
                public static SHandlers Table() => new() { First = new() };
                public static int Switch(Message<S> message) => message switch { SMessage.A m => m.Content };
            }
            """;
        Build.Of(Uses).AssertClean();
        Build grown = Build.Of(Uses + "[Path<S>] public sealed class Second { public void B() { } }");
        Assert.Equal(["CS9035", "KW0201"], grown.Diagnostics.Select(diagnostic => diagnostic.Id));
    }

    private static void AssertRefused(string statement, string id, string message)
    {
        string statements =
            $"Dispatcher<Nested> nested = null!; Dispatcher<Flat> flat = null!;\n{statement} // here\nreturn (nested, flat);";
        Build.Program(Source, statements).AssertFailsHere(id, message);
        Build.Program("", statements, Library).AssertFailsHere(id, message);

        string throughInterface = statements.Replace("Dispatcher<", "IDispatcher<", StringComparison.Ordinal);
        Build.Program("", throughInterface, Library).AssertFailsHere(id, message);
    }
}
