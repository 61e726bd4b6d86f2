namespace Keyway.Generator.Tests;

public sealed class NearMissTests
{
    private const string Events = """
        [Schema] public sealed partial class S;
        [Path<S>, Events] public interface IP { void M(int id) { } }
        public interface IOther { void M(string id); }

        """;

    [Theory]
    [InlineData(
        "class P : IP { public void M(int id, System.Threading.CancellationToken token) { } }",
        "void IP.M(int id)"
    )]
    [InlineData("class P : IP { void M(int id) { } }", "Make it public")]
    [InlineData("class B { public void M(long id) { } }\nclass P : B, IP;", "never calls this M")]
    [InlineData("class B : IP;\nclass P : B { public void M(int id) { } }", "never calls this M")]
    [InlineData(
        "class P : IActionMiddleware { public ValueTask<R> InvokeAsync<C, R>(Call<C, R> call) => call.NextAsync();\npublic IAsyncEnumerable<I> InvokeStreamAsync<C, I>(Call<C, IAsyncEnumerable<I>> call) => null!; }",
        "ValueTask<IAsyncEnumerable<TItem>> IActionMiddleware.InvokeStreamAsync"
    )]
    public void A_namesake_that_implements_nothing_is_reported(string code, string message)
    {
        var warning = Assert.Single(Build.Of(Events + code).Diagnostics);
        Assert.Equal("KW0010", warning.Id);
        Assert.Contains(message, warning.GetMessage(null), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("class P : IP;")]
    [InlineData("[Path<S>(\"p\")] public class P : IP { public bool M(string id) => true; }")]
    [InlineData("abstract class B : IP { protected void M(int id, string why) { } }")]
    [InlineData("class P : IP { public void M(int id) { } public void M(string id) { } }")]
    [InlineData("class P : IP { void IP.M(int id) => M(); void M() { } }")]
    [InlineData("class P : IP, IOther { public void M(string id) { } }")]
    public void An_overload_or_another_interfaces_method_is_not(string code) => Build.Of(Events + code).AssertClean();
}
