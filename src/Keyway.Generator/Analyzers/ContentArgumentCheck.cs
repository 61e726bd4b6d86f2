using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Analyzers;

/// <summary>The two places where code hands an action its content.</summary>
internal enum ContentReceiver
{
    /// <summary>A call such as <c>dispatcher.SendAsync(Shop.Orders.Get, 7)</c>.</summary>
    SendCall,

    /// <summary>A creation such as <c>new ShopMessage.Orders.Get(7)</c>.</summary>
    NewMessage,
}

/// <summary>Compares the content that a call or a new message passes with the content that the action takes.</summary>
/// <param name="model">The semantic model of the code that passes the content.</param>
/// <param name="actionName">The action, as the error message shows it.</param>
/// <param name="contentType">The type that the action takes. It is <c>None</c> if the action takes no content.</param>
/// <param name="receiver">What the content is passed to.</param>
internal sealed class ContentArgumentCheck(
    SemanticModel model,
    string actionName,
    ITypeSymbol contentType,
    ContentReceiver receiver
)
{
    /// <summary>Goes with a fault that another key would mend.</summary>
    public ImmutableDictionary<string, string?>? PropertiesForFix { get; init; }

    private string ReceiverNoun => receiver == ContentReceiver.SendCall ? "call" : "message";

    /// <summary>The fault, or null if the arguments fit.</summary>
    /// <param name="arguments">The arguments that are passed as content. More than one is always wrong.</param>
    /// <param name="reportMissingAt">Where the error stands if content is needed and there is no argument.</param>
    public Diagnostic? FindFault(IEnumerable<ArgumentSyntax> arguments, SyntaxNode reportMissingAt)
    {
        List<ExpressionSyntax> values = [.. arguments.Select(argument => argument.Expression)];

        // The compiler has already reported an argument that is an error in itself.
        if (values.Any(value => TypeOf(value)?.TypeKind == TypeKind.Error))
        {
            return null;
        }

        if (contentType.Is(MetadataNames.None))
        {
            return values.Count == 0 ? null : Surplus(values);
        }

        if (values.Count == 0)
        {
            return Missing(reportMissingAt.GetLocation());
        }

        // The compiler's own error says which argument of a "new(...)" is wrong.
        if (values is [ImplicitObjectCreationExpressionSyntax])
        {
            return null;
        }

        bool fits = values.Count == 1 && ConvertsToContent(values[0]);
        return fits ? null : Mismatch(values);
    }

    /// <summary>The fault of passing <c>default</c> as a generated content.</summary>
    public Diagnostic Zeroed(SyntaxNode value) =>
        Diagnostic.Create(
            DiagnosticRules.ContentMismatch,
            value.GetLocation(),
            actionName,
            DescribeContent(),
            "'default', which makes every argument zero or null",
            ReceiverNoun
        );

    private bool ConvertsToContent(ExpressionSyntax value)
    {
        Conversion conversion = model.ClassifyConversion(value, contentType);
        if (!conversion.IsImplicit)
        {
            return false;
        }

        // Some conversions exist only for constants, such as from 7 to byte or from 0 to an enum. A message's
        // constructor accepts them. SendAsync does not, because the compiler ignores them when it infers type
        // arguments.
        bool worksOnlyForConstant = conversion.IsConstantExpression || conversion.IsEnumeration;
        return receiver == ContentReceiver.NewMessage || !worksOnlyForConstant;
    }

    private Diagnostic Missing(Location location)
    {
        string expected = DescribeContent();
        return Diagnostic.Create(DiagnosticRules.ContentMissing, location, actionName, expected, ReceiverNoun);
    }

    private Diagnostic Surplus(List<ExpressionSyntax> values)
    {
        Location location = values[0].GetLocation();
        return Diagnostic.Create(
            DiagnosticRules.ContentSurplus,
            location,
            PropertiesForFix,
            actionName,
            Describe(values),
            ReceiverNoun
        );
    }

    private Diagnostic Mismatch(List<ExpressionSyntax> values)
    {
        Location location = values[0].GetLocation();
        string expected = DescribeContent();
        string found = Describe(values);
        return Diagnostic.Create(
            DiagnosticRules.ContentMismatch,
            location,
            PropertiesForFix,
            actionName,
            expected,
            found,
            ReceiverNoun
        );
    }

    /// <summary>Names the content's type. A generated content is shown as the way to make it.</summary>
    private string DescribeContent()
    {
        if (!contentType.HasAttribute(MetadataNames.GeneratedContentAttribute))
        {
            return contentType.ShortName();
        }

        IMethodSymbol constructor = ((INamedTypeSymbol)contentType).InstanceConstructors.First(candidate =>
            !candidate.Parameters.IsEmpty
        );
        IEnumerable<string> parameters = constructor.Parameters.Select(parameter =>
            parameter.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)
        );
        return $"new({string.Join(", ", parameters)})";
    }

    /// <summary>Names the type of each value. A value without a type, such as <c>null</c>, is quoted instead.</summary>
    private string Describe(List<ExpressionSyntax> values) =>
        string.Join(" and ", values.Select(value => TypeOf(value)?.ShortName() ?? $"'{value}'"));

    private ITypeSymbol? TypeOf(ExpressionSyntax value) => model.GetTypeInfo(value).Type;
}
