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
    // The generated method of the link takes the action's result under this name.
    private const string ResultParameter = "result";

    /// <summary>Where the target's content comes from, or null if <c>From</c> does not fit.</summary>
    public LinkContentSource? Parse(IMethodSymbol target)
    {
        // A target that is no valid action has an error of its own.
        var targetSignature = new ActionSignature(target);
        if (!SignatureCheck.IsValid(targetSignature))
        {
            return null;
        }

        if (action.Signature.Result is not { } result)
        {
            Report("the action returns nothing.");
            return null;
        }

        IMethodSymbol? method = FindStaticMethod(result);
        TypedSource? found = method is null ? FromResultMembers(result) : FromStaticMethod(method, result);
        if (found is null || !CheckFitsTarget(found.Type, targetSignature))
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
        string expression = ResultParameter;
        ITypeSymbol type = result;
        bool isNullable = result.IsNullable();
        foreach (string name in from.Split('.'))
        {
            ReadableMember? member = ReadableMember.Find(type.WithoutNull(), name);
            if (member is null)
            {
                Report($"{type.ShortName()} has no public property or field called \"{name}\" that can be read.");
                return null;
            }

            // Generated code reads the member, so it must disable any warning such as that of [Experimental("ID")].
            context.NoteUseOf(member.Symbol);
            string accessOperator = type.IsNullable() ? "?." : ".";
            expression += accessOperator + Identifiers.Escape(name);
            type = member.Type;
            isNullable |= type.IsNullable();
        }

        EquatableArray<string> noParameters = EquatableArray<string>.Empty;
        var source = new LinkContentSource(LinkContentKind.ResultMember, from, expression, isNullable, noParameters);
        return new TypedSource(source, type);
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

    private bool CheckFitsTarget(ITypeSymbol type, ActionSignature target)
    {
        string targetName = $"{target.Method.ContainingType.Name}.{target.Method.Name}";
        if (target.Content is not { } content)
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

    private bool ConvertsImplicitly(ITypeSymbol source, ITypeSymbol destination) =>
        context.Compilation.ClassifyConversion(source, destination).IsImplicit;

    private void Report(string reason) =>
        context.Findings.Report(DiagnosticRules.BadFrom, location, action.DisplayName, from, reason);

    /// <summary>
    /// A source of content with the type that it gives. The type is a symbol, so no model may keep it.
    /// </summary>
    private sealed record TypedSource(LinkContentSource Source, ITypeSymbol Type);
}
