using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Reads the <c>From</c> of one [Next] attribute, which says how the action's result gives the content of the link's
/// target, the action that may follow. <c>From</c> names members of the result, as in <c>Customer.Id</c>, or else a
/// static method of the type that declares the action.
/// </summary>
/// <param name="context">The path type that is being read.</param>
/// <param name="action">The action that has the attribute.</param>
/// <param name="from">The value of <c>From</c>.</param>
/// <param name="location">Where to report a fault.</param>
internal sealed class LinkContentParser(PathTypeContext context, ActionCandidate action, string from, Location location)
{
    private const string ResultParameter = ResultMemberChain.ResultParameter;

    /// <summary>Where the target's content comes from, or null if <c>From</c> does not fit.</summary>
    public LinkContentSource? Parse(ActionCandidate target)
    {
        // A target that is no valid action has an error of its own.
        if (!SignatureCheck.IsValid(target.Signature))
        {
            return null;
        }

        if (action.Signature.Result is not { } result)
        {
            Report("the action returns nothing.");
            return null;
        }

        IMethodSymbol? method = FindStaticMethod(result);
        if (method is null && target.Signature.HasParameterList)
        {
            return new LinkArgumentsParser(context, target, Report).Parse(from, result);
        }

        TypedSource? found = method is null ? FromResultMembers(result) : FromStaticMethod(method, result);
        if (found is null || !CheckFitsTarget(found.Type, target))
        {
            return null;
        }

        return found.Source;
    }

    private IMethodSymbol? FindStaticMethod(ITypeSymbol result)
    {
        // A member of the result wins over a method of the same name.
        if (ReadableMember.Find(result.WithoutNull(), from) is not null)
        {
            return null;
        }

        IEnumerable<IMethodSymbol> namesakes = action.Method.ContainingType.GetMembers(from).OfType<IMethodSymbol>();
        return namesakes.FirstOrDefault(method => method.IsStatic);
    }

    private TypedSource? FromResultMembers(ITypeSymbol result)
    {
        if (ResultMemberChain.Parse(from, result, context, Report) is not { } chain)
        {
            return null;
        }

        var source = new LinkContentSource(
            LinkContentKind.ResultMember,
            from,
            chain.Expression,
            chain.IsNullable,
            ExtraParameters: EquatableArray<string>.Empty
        );
        return new TypedSource(source, chain.Type);
    }

    private TypedSource? FromStaticMethod(IMethodSymbol method, ITypeSymbol result)
    {
        if (!IsCallable(method) || !TakesResultFirst(method, result))
        {
            Report($"that method must be public or internal, and take {result.ShortName()} as its first parameter.");
            return null;
        }

        context.NoteUseOf(method);

        // The static method's parameters after the result become parameters of the generated method, which passes them
        // on.
        List<string> arguments = [ResultParameter];
        List<string> extraParameters = [];
        foreach (IParameterSymbol parameter in method.Parameters.Skip(1))
        {
            string name = Identifiers.Escape(parameter.Name);
            arguments.Add(name);
            extraParameters.Add(parameter.Type.AnnotatedName() + " " + name);
        }

        string methodName = method.ContainingType.FullName() + "." + Identifiers.Escape(from);
        string argumentList = string.Join(", ", arguments);
        var source = new LinkContentSource(
            LinkContentKind.StaticMethod,
            from,
            Expression: $"{methodName}({argumentList})",
            IsNullable: method.ReturnType.IsNullable(),
            extraParameters.ToEquatable()
        );
        return new TypedSource(source, method.ReturnType);
    }

    /// <summary>Whether generated code can call the method, and can repeat its extra parameters as its own.</summary>
    private static bool IsCallable(IMethodSymbol method)
    {
        bool isVisible = method.DeclaredAccessibility is Accessibility.Public or Accessibility.Internal;
        bool isPlain = method is { IsGenericMethod: false, IsAbstract: false, IsVirtual: false };
        bool takesAllByValue = method.Parameters.All(parameter => parameter.RefKind == RefKind.None);
        bool reusesResultName = method.Parameters.Skip(1).Any(parameter => parameter.Name == ResultParameter);
        return isVisible && isPlain && takesAllByValue && !reusesResultName;
    }

    private bool TakesResultFirst(IMethodSymbol method, ITypeSymbol result)
    {
        if (method.Parameters.IsEmpty)
        {
            return false;
        }

        ITypeSymbol first = method.Parameters[0].Type;
        bool mayGetUnexpectedNull = result.IsNullable() && !first.IsNullable();
        return ConvertsImplicitly(result, first) && !mayGetUnexpectedNull;
    }

    private bool CheckFitsTarget(ITypeSymbol type, ActionCandidate target)
    {
        if (target.Signature.HasParameterList)
        {
            return CheckIsGeneratedContent(type, target);
        }

        string targetName = $"{target.Method.ContainingType.Name}.{target.Method.Name}";
        if (target.Signature.SoleParameter?.Type is not { } content)
        {
            Report($"{targetName} takes no content.");
            return false;
        }

        // The compiler itself reports a type that does not resolve.
        if (type.IsUnresolved())
        {
            return false;
        }

        // A nullable value fits too. When the value is null, the generated method returns null instead of a message.
        if (!ConvertsImplicitly(type.WithoutNull(), content))
        {
            Report($"that is {type.ShortName()}, but {targetName} takes {content.ShortName()}.");
            return false;
        }

        return true;
    }

    private bool CheckIsGeneratedContent(ITypeSymbol type, ActionCandidate target)
    {
        // The generator cannot see its own output, so there the type does not resolve and only its name can be compared.
        // The analyzer runs this check again, and sees the type.
        string expected = target.ContentType()!.FullName;
        ITypeSymbol found = type.WithoutNull();
        bool fits = found.IsUnresolved() ? found.Name == target.KeyName : found.FullName() == expected;
        if (!fits && !found.IsUnresolved())
        {
            Report($"that is {type.ShortName()}, but {target.DisplayName} takes {expected.Replace("global::", "")}.");
        }

        return fits;
    }

    private bool ConvertsImplicitly(ITypeSymbol source, ITypeSymbol destination) =>
        context.Compilation.ClassifyConversion(source, destination).IsImplicit;

    private void Report(string reason) =>
        context.Findings.Report(DiagnosticRules.BadFrom, location, action.DisplayName, from, reason);

    /// <summary>
    /// A source of content with the type that it gives. The type is a symbol, so no model may keep it.
    /// </summary>
    private sealed record TypedSource(LinkContentSource Source, ITypeSymbol Type);
}
