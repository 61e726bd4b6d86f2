using System.Collections;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Tests;

public sealed class IncrementalTests
{
    private const string Source = """
        [Schema] public partial class Shop;
        [Path<Shop>("orders")] public class Orders
        {
            /// <summary>Creates.</summary>
            [Next<Orders>(nameof(Get), From = "Length")] public string Create() { return "BODY"; }
            [Obsolete("Old.")] public int Get(int id) => id;
        }
        [Schema] public partial class Other;
        [Path<Other>] public interface IOther { void Ping(); }
        """;

    [Fact]
    public void An_edit_inside_a_method_body_regenerates_nothing()
    {
        // The new lines also move every later declaration.
        IncrementalStepRunReason[] reasons = OutputsAfter(
            Source.Replace("return \"BODY\";", "var text = \"a\";\n\n\nreturn text + text;", StringComparison.Ordinal)
        );

        // The outputs are the two schemas, and the fitting of middleware.
        Assert.Equal(Enumerable.Repeat(IncrementalStepRunReason.Cached, 3), reasons);
    }

    [Fact]
    public void An_edit_to_a_signature_regenerates_only_its_schema() =>
        Assert.Equal(
            [IncrementalStepRunReason.Modified, IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached],
            OutputsAfter(Source.Replace("int id) => id", "long id) => 1", StringComparison.Ordinal))
        );

    [Fact]
    public void An_edit_inside_a_subscribers_method_regenerates_nothing()
    {
        const string WithSubscriber = """
            [Schema] public partial class Shop;
            [Path<Shop>, Events] public interface IEvents { void Placed(); }
            class Mailer : IEvents { public void Placed() { Console.Write("BODY"); } }
            """;

        IncrementalStepRunReason[] reasons = OutputsAfter(
            WithSubscriber.Replace("\"BODY\"", "Environment.NewLine", StringComparison.Ordinal),
            WithSubscriber
        );

        // The outputs are the schema, the method that registers the subscriber, the notes for an application, and the
        // fitting of middleware.
        Assert.Equal(Enumerable.Repeat(IncrementalStepRunReason.Cached, 4), reasons);
    }

    [Fact]
    public void The_models_hold_nothing_of_the_compiler()
    {
        GeneratorRunResult result = Driver().RunGenerators(Build.Input(Source)).GetRunResult().Results[0];
        object[] values =
        [
            .. result
                .TrackedSteps["PathTypes"]
                .Concat(result.TrackedSteps["Schemas"])
                .SelectMany(step => step.Outputs)
                .SelectMany(output => Reachable(output.Value)),
        ];
        Assert.Contains("orders.create", values);
        Assert.DoesNotContain(values, value => value is ISymbol or SyntaxNode or Location or Compilation);
    }

    private static CSharpGeneratorDriver Driver() =>
        CSharpGeneratorDriver.Create(
            [new KeywayGenerator().AsSourceGenerator()],
            parseOptions: Build.ParseOptions,
            driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
        );

    private static IncrementalStepRunReason[] OutputsAfter(string edited, string original = Source)
    {
        CSharpCompilation before = Build.Input(original);
        CSharpCompilation after = before.ReplaceSyntaxTree(
            before.SyntaxTrees[0],
            CSharpSyntaxTree.ParseText(edited, Build.ParseOptions, Build.UserFile)
        );
        GeneratorRunResult result = Driver().RunGenerators(before).RunGenerators(after).GetRunResult().Results[0];
        return
        [
            .. result
                .TrackedOutputSteps.Values.SelectMany(steps => steps)
                .SelectMany(step => step.Outputs)
                .Select(output => output.Reason),
        ];
    }

    private static IEnumerable<object> Reachable(object? value) =>
        value switch
        {
            null => [],
            IEnumerable items and not string => items.Cast<object>().SelectMany(Reachable),
            _ when value.GetType().Assembly == typeof(KeywayGenerator).Assembly => value
                .GetType()
                .GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
                .SelectMany(field => Reachable(field.GetValue(value))),
            _ => [value],
        };
}
