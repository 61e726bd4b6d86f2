using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Reads a <c>From</c> such as <c>"Id, Version"</c>, for a link whose target has several parameters. It lists members
/// of the result in the order of those parameters. Parameters with defaults may be left out at the end.
/// </summary>
/// <param name="context">The path type that is being read.</param>
/// <param name="target">The action that follows.</param>
/// <param name="report">Reports why <c>From</c> does not fit.</param>
internal sealed class LinkArgumentsParser(PathTypeContext context, ActionCandidate target, Action<string> report)
{
    private readonly IReadOnlyList<IParameterSymbol> _parameters = target.Signature.ContentParameters;
    private readonly List<string> _arguments = [];
    private readonly List<string> _nullTests = [];

    /// <summary>Where the target's content comes from, or null if <c>From</c> does not fit.</summary>
    public LinkContentSource? Parse(string from, ITypeSymbol result)
    {
        string[] texts = from.Split(',');
        if (!CheckCount(texts.Length))
        {
            return null;
        }

        foreach (string text in texts)
        {
            var value = ResultMemberChain.Parse(text.Trim(), result, context, report);
            if (value is null || !TryAddArgument(value, _parameters[_arguments.Count]))
            {
                return null;
            }
        }

        bool isNullable = _nullTests.Count > 0;
        EquatableArray<string> noParameters = EquatableArray<string>.Empty;
        return new LinkContentSource(LinkContentKind.ResultMember, from, Expression(), isNullable, noParameters);
    }

    private bool CheckCount(int count)
    {
        if (count > _parameters.Count)
        {
            report($"that is {count} values, but {target.DisplayName} takes {_parameters.Count}.");
            return false;
        }

        IParameterSymbol? missing = _parameters.Skip(count).FirstOrDefault(rest => !target.Signature.IsOptional(rest));
        if (missing is not null)
        {
            report($"{target.DisplayName} also needs {missing.Name}. List a member for it, after a comma.");
            return false;
        }

        return true;
    }

    private bool TryAddArgument(ResultMemberChain value, IParameterSymbol parameter)
    {
        // The compiler itself reports a type that does not resolve.
        if (value.Type.IsUnresolved())
        {
            return false;
        }

        if (!context.Compilation.ClassifyConversion(value.Type.WithoutNull(), parameter.Type).IsImplicit)
        {
            report(
                $"{value.Text} is {value.Type.ShortName()}, "
                    + $"but the parameter {parameter.Name} of {target.DisplayName} is {parameter.Type.ShortName()}."
            );
            return false;
        }

        if (!value.IsNullable || parameter.Type.IsNullable())
        {
            _arguments.Add(value.Expression);
            return true;
        }

        // A null for a parameter that takes none means that there is nothing to follow.
        string variable = $"value{_arguments.Count}";
        _nullTests.Add($$"""{{value.Expression}} is { } {{variable}}""");
        _arguments.Add(variable);
        return true;
    }

    private string Expression()
    {
        string type = target.ContentType()!.FullName;
        string creation = $"new {type}({string.Join(", ", _arguments)})";
        return _nullTests.Count == 0 ? creation : $"({string.Join(" && ", _nullTests)} ? {creation} : ({type}?)null)";
    }
}
