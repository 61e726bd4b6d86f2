using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Tests;

public sealed class PublishWarningTests
{
    private const string Source = """
        [Schema] public sealed partial class S;
        [Schema] public sealed partial class Quiet;
        public interface IFact;
        public interface IEnvelope<out T>;
        public abstract record Fact;
        public record Placed : Fact;
        public sealed record PlacedTwice : Placed;
        public sealed record Other : Fact;
        public record Open;
        public sealed record Envelope : IEnvelope<string>;
        public struct Point : IFact;
        [Path<S>, Events] internal interface IEvents
        {
            void Placed(Placed fact); void Moved(Point? point); void Counted(long count); void Closed();
            void Wrapped(IEnvelope<object> envelope);
        }
        [Path<S>] public interface IActions { void Take(Other other); }
        """;

    private static readonly Build Library = Build.Of(Source).AssertClean();

    [Theory]
    [InlineData("shop.PublishAsync(default(Other)!)", "No event of S takes Other")]
    [InlineData("mockable.PublishAsync(default(Other)!)", "No event of S takes Other")]
    [InlineData("shop.PublishAsync(cancellationToken: default, fact: 7)", "takes int")]
    [InlineData("shop.PublishAsync(new Open())", "takes Open")]
    [InlineData("shop.PublishAsync(new List<Placed>())", "takes List<Placed>")]
    [InlineData("shop.PublishAsync(default(None))", "takes None")]
    [InlineData("default(Dispatcher<Quiet>)!.PublishAsync(default(object)!)", "No event of Quiet takes object")]
    public void A_value_that_no_event_can_take_is_reported(string call, string message)
    {
        foreach (Build build in InSameAndOtherAssembly(call))
        {
            Diagnostic warning = Assert.Single(build.Diagnostics);
            Assert.Equal(("KW0106", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
            Assert.Contains(message, warning.GetMessage(null), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_value_that_some_event_may_take_is_not()
    {
        const string Calls = """
            shop.PublishAsync(new Placed());
            await shop.PublishAsync(new PlacedTwice());
            await shop.PublishAsync(new Point());
            await shop.PublishAsync(new Envelope());
            await shop.PublishAsync(7L);
            await shop.PublishAsync(default(long?)!);
            await shop.PublishAsync(default(Fact)!);
            await shop.PublishAsync(default(IFact)!);
            await shop.PublishAsync(default(Open)!);
            await shop.PublishAsync(default(object)!);
            await shop.PublishAsync((object)new Other());
            await default(IEventPublisher)!.PublishAsync(new Other());
            ValueTask Any<T>(T fact) where T : notnull => shop.PublishAsync(fact);
            ValueTask To<T>(Dispatcher<T> any) where T : ISchema<T> => any.PublishAsync(new Other());
            await Any(1);
            await To(shop)
            """;

        Assert.All(InSameAndOtherAssembly(Calls), build => build.AssertClean());
    }

    private static Build[] InSameAndOtherAssembly(string call)
    {
        string statements =
            $"Dispatcher<S> shop = null!; IDispatcher<S> mockable = shop; await {call}; return mockable;";
        return [Build.Program(Source, statements), Build.Program("", statements, Library)];
    }
}
