using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Reads one method of a path type.</summary>
internal sealed class ActionParser(
    INamedTypeSymbol pathType,
    IMethodSymbol method,
    Compilation compilation,
    Findings findings
)
{
    private readonly Signature _signature = new(method);
    private readonly string _display = $"{pathType.Name}.{method.Name}";

    private bool IsInherited => !method.ContainingType.Same(pathType);

    public ActionModel? Parse(List<string> warnings)
    {
        // A type that does not resolve is the compiler's to report.
        if (_signature.IsUnresolved)
        {
            return null;
        }

        if ((_signature.WhyNot() ?? WhyNoEvent()) is { } reason)
        {
            findings.Report(
                Rules.BadAction,
                PlaceOf(null),
                _display,
                reason + " If it is not meant as one, mark it [NotAnAction]."
            );
            return null;
        }

        INamedTypeSymbol calledOn = ActionMethods
            .Overridden(method)
            .Last(part => part.ReturnType.Same(method.ReturnType))
            .ContainingType;
        warnings.AddRange(
            method
                .WarningIds()
                .Concat(
                    _signature.Types.Concat([method.ContainingType, calledOn]).SelectMany(type => type.WarningIds())
                )
        );
        var links = new LinkParser(pathType, method, _display, _signature, compilation, findings, warnings);
        string keyName = Identifiers.WithoutAsync(method.Name);
        return findings.Place(
            new ActionModel
            {
                MethodName = method.Name,
                KeyName = keyName,
                Method = DeclaredName() ?? Identifiers.CamelCase(keyName),
                InheritedFrom = IsInherited ? method.ContainingType.FullName() : null,
                CalledOn = calledOn.FullName(),
                Content = _signature.Content?.ToRef(),
                AcceptsNull = _signature.Content?.IsNullable() == true,
                Result = _signature.Result?.ToRef(),
                MayReturnNull = (_signature.Item ?? _signature.Result)?.IsNullable() == true,
                Item = _signature.Item?.ToRef().FullName,
                Returns = _signature.Returns,
                Arguments = _signature.Arguments,
                IsStatic = method.IsStatic,
                Obsolete = Obsolete(),
                Documentation = Documentation.Of(method),
                Cref = Documentation.Cref(method),
                Links = ActionMethods
                    .Attributes(method, KeywaySymbols.NextAttribute)
                    .Select(attribute => links.Parse(attribute, PlaceOf(attribute)))
                    .OfType<LinkModel>()
                    .ToEquatable(),
            },
            PlaceOf(null)
        );
    }

    private string? WhyNoEvent() =>
        pathType.Attribute(KeywaySymbols.EventsAttribute) is null ? null
        : _signature.Result is { } result
            ? $"it returns {result.Short()}, but an event has any number of subscribers and so no result."
        : null;

    /// <summary>An inherited method may be in another file or assembly; its faults show on the path type.</summary>
    private Location PlaceOf(AttributeData? attribute) =>
        IsInherited ? pathType.Locations[0]
        : attribute is not null && method.GetAttributes().Contains(attribute) ? attribute.Location()!
        : method.Locations[0];

    private string? DeclaredName()
    {
        AttributeData? attribute = ActionMethods.Attributes(method, KeywaySymbols.MethodAttribute).FirstOrDefault();
        string? name = attribute?.Argument(0) as string;
        if (
            attribute is { ConstructorArguments: [{ Kind: TypedConstantKind.Primitive }] }
            && string.IsNullOrWhiteSpace(name)
        )
        {
            findings.Report(Rules.BadName, PlaceOf(attribute), name, "a method's name", "it is blank.");
            return null;
        }

        return name;
    }

    private string? Obsolete()
    {
        if (
            (
                ActionMethods.Attributes(method, KeywaySymbols.ObsoleteAttribute).FirstOrDefault()
                ?? pathType.Attribute(KeywaySymbols.ObsoleteAttribute)
            )
            is not { } attribute
        )
        {
            return null;
        }

        IEnumerable<string> arguments = attribute
            .ConstructorArguments.Select(Spell)
            .Concat(attribute.NamedArguments.Select(argument => $"{argument.Key} = {Spell(argument.Value)}"));
        return $"[global::System.Obsolete({string.Join(", ", arguments)})]";

        static string Spell(TypedConstant constant) =>
            constant.Value is bool flag ? (flag ? "true" : "false") : Identifiers.Literal(constant.Value as string);
    }
}
