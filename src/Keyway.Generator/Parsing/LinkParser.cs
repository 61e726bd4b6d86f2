using Keyway.Generator.Model;
using Keyway.Shared;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Parsing;

/// <summary>Reads the [Next] attributes of one action.</summary>
internal sealed class LinkParser(
    INamedTypeSymbol pathType,
    IMethodSymbol method,
    string action,
    Signature signature,
    Compilation compilation,
    Findings findings,
    List<string> warnings
)
{
    private readonly HashSet<string> _links = [];

    public LinkModel? Parse(AttributeData attribute, Location place)
    {
        ITypeSymbol targetType = attribute.AttributeClass!.TypeArguments[0];
        if (targetType.IsUnresolved() || attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Primitive }])
        {
            return null;
        }

        string name = attribute.Argument("Name") as string ?? "Next";
        if (!ClaimName(name, place) || FindTarget(targetType, attribute.Argument(0) as string, place) is not { } target)
        {
            return null;
        }

        LinkSource? from = attribute.Argument("From") is string path ? ParseFrom(path, target, place) : null;
        return new LinkModel(name, targetType.FullName(), target.Name, from);
    }

    private bool ClaimName(string name, Location place)
    {
        string? reason =
            !SyntaxFacts.IsValidIdentifier(name) ? "it is no C# identifier."
            : KeyMembers.Names.Contains(name) ? "every key has a member of that name."
            : new[] { name, name + "From" }.Any(member =>
                member.EndsWith("_" + Identifiers.WithoutAsync(method.Name), StringComparison.Ordinal)
            )
                ? "the key's class is named like that."
            : null;
        if (reason is not null)
        {
            findings.Report(Rules.BadName, place, name, "a link's name", reason);
            return false;
        }

        if (_links.Contains(name) || _links.Contains(name + "From"))
        {
            findings.Report(
                Rules.NameTaken,
                place,
                $"A link from {action}",
                name,
                "another of its links",
                "Name it with Name = \"...\""
            );
            return false;
        }

        _links.UnionWith([name, name + "From"]);
        return true;
    }

    private IMethodSymbol? FindTarget(ITypeSymbol targetType, string? methodName, Location place)
    {
        ITypeSymbol schema = PathTypeParser.SchemaOf(pathType)!;
        if (targetType is not INamedTypeSymbol named || !schema.Same(PathTypeParser.SchemaOf(named)))
        {
            findings.Report(
                Rules.LinkToNothing,
                place,
                action,
                $"{targetType.Short()} is no path type of {schema.Short()}."
            );
            return null;
        }

        IMethodSymbol? target = ActionMethods.Of(named, methodName ?? "").FirstOrDefault();
        if (target is null)
        {
            string known = string.Join(", ", ActionMethods.Of(named).Select(candidate => candidate.Name).Take(10));
            findings.Report(
                Rules.LinkToNothing,
                place,
                action,
                $"{named.Short()} has no action whose method is called \"{methodName}\".{(known.Length > 0 ? $" It has {known}." : "")}"
            );
        }

        return target;
    }

    private LinkSource? ParseFrom(string path, IMethodSymbol target, Location place)
    {
        var targetSignature = new Signature(target);
        if (targetSignature.IsUnresolved || targetSignature.WhyNot() is not null)
        {
            return null;
        }

        if (signature.Result is not { } type)
        {
            return Refuse("the action returns nothing.");
        }

        string expression = "result",
            parameters = "";
        bool nullable = type.IsNullable();
        IMethodSymbol? maker = FindMember(type.WithoutNull(), path) is null
            ? method
                .ContainingType.GetMembers(path)
                .OfType<IMethodSymbol>()
                .FirstOrDefault(candidate => candidate.IsStatic)
            : null;
        if (maker is not null)
        {
            if (
                maker
                    is not {
                        DeclaredAccessibility: Accessibility.Public or Accessibility.Internal,
                        IsGenericMethod: false,
                        IsAbstract: false,
                        IsVirtual: false,
                        Parameters: [var first, ..]
                    }
                || !compilation.ClassifyConversion(type, first.Type).IsImplicit
                || (nullable && !first.Type.IsNullable())
                || maker.Parameters.Any(parameter => parameter.RefKind != RefKind.None)
                || maker.Parameters.Skip(1).Any(parameter => parameter.Name == "result")
            )
            {
                return Refuse(
                    $"that method must be public or internal, and take {type.Short()} as its first parameter."
                );
            }

            warnings.AddRange(maker.WarningIds());
            parameters = string.Concat(
                maker
                    .Parameters.Skip(1)
                    .Select(parameter => $", {parameter.Type.ToRef().FullName} {Identifiers.Escape(parameter.Name)}")
            );
            expression =
                $"{maker.ContainingType.FullName()}.{Identifiers.Escape(path)}(result{string.Concat(maker.Parameters.Skip(1).Select(parameter => ", " + Identifiers.Escape(parameter.Name)))})";
            (type, nullable) = (maker.ReturnType, maker.ReturnType.IsNullable());
        }

        foreach (string name in maker is null ? path.Split('.') : [])
        {
            if (FindMember(type.WithoutNull(), name) is not var (member, memberType))
            {
                return Refuse($"{type.Short()} has no public property or field called \"{name}\" that can be read.");
            }

            warnings.AddRange(member.WarningIds());
            expression += (type.IsNullable() ? "?." : ".") + Identifiers.Escape(name);
            type = Signature.MayBeNull(memberType, member.GetAttributes());
            nullable |= type.IsNullable();
        }

        string targetName = $"{target.ContainingType.Name}.{target.Name}";
        return targetSignature.Content switch
        {
            null => Refuse($"{targetName} takes no content."),
            _ when type.IsUnresolved() => null,
            var content when !compilation.ClassifyConversion(type.WithoutNull(), content).IsImplicit => Refuse(
                $"that is {type.Short()}, but {targetName} takes {content.Short()}."
            ),
            _ => new LinkSource(path, expression, nullable, maker is null ? null : parameters),
        };

        LinkSource? Refuse(string reason)
        {
            findings.Report(Rules.BadFrom, place, action, path, reason);
            return null;
        }
    }

    private static (ISymbol Member, ITypeSymbol Type)? FindMember(ITypeSymbol type, string name)
    {
        IEnumerable<ITypeSymbol> sources = type switch
        {
            IArrayTypeSymbol => type.BaseType.SelfAndBases(),
            { TypeKind: TypeKind.Interface } => type.AllInterfaces.Prepend(type),
            _ => type.SelfAndBases(),
        };
        ISymbol? member = sources.SelectMany(source => source.GetMembers(name)).FirstOrDefault();
        return member switch
        {
            not { IsStatic: false, DeclaredAccessibility: Accessibility.Public } => null,
            _ when member.Attribute(KeywaySymbols.ObsoleteAttribute)?.Argument(1) is true => null,
            IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public } property => (
                member,
                property.Type
            ),
            IFieldSymbol field => (member, field.Type),
            _ => null,
        };
    }
}
