using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Keyway.Shared;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Reads the [Next] attributes of one action. Each is a link to a target, an action that may follow:
/// <c>[Next&lt;Orders&gt;(nameof(Orders.Get))]</c>. A link called <c>Next</c> gives the action's key a property
/// <c>Next</c> and, if the attribute has a <c>From</c>, a method <c>NextFrom</c>.
/// </summary>
internal sealed class LinkParser(PathTypeContext context, ActionCandidate action)
{
    private const string DefaultLinkName = "Next";
    private const int MaxMethodsListed = 10;

    // The member names, such as Next and NextFrom, that the action's earlier links have taken on the key.
    private readonly HashSet<string> _takenMembers = [];

    /// <summary>The action's links. A link that cannot be generated is reported and left out.</summary>
    public EquatableArray<LinkModel> ParseAll()
    {
        List<LinkModel> links = [];
        foreach (AttributeData attribute in action.Method.OwnAndInheritedAttributes(MetadataNames.NextAttribute))
        {
            if (Parse(attribute) is { } link)
            {
                links.Add(link);
            }
        }

        return links.ToEquatable();
    }

    private LinkModel? Parse(AttributeData attribute)
    {
        // The compiler itself reports an attribute that does not compile.
        ITypeSymbol targetType = attribute.AttributeClass!.TypeArguments[0];
        if (targetType.IsUnresolved() || !attribute.HasOneValidArgument())
        {
            return null;
        }

        Location location = action.LocationOf(attribute);
        string name = attribute.Argument("Name") as string ?? DefaultLinkName;
        if (!TryClaimName(name, location))
        {
            return null;
        }

        string targetMethodName = attribute.Argument(0) as string ?? "";
        IMethodSymbol? target = FindTarget(targetType, targetMethodName, location);
        if (target is null)
        {
            return null;
        }

        // From says how this action's result gives the target's content. A From that does not fit gives null, and the
        // link is kept without it.
        LinkContentSource? source = null;
        if (attribute.Argument("From") is string from)
        {
            var targetAction = new ActionCandidate((INamedTypeSymbol)targetType, target);
            source = new LinkContentParser(context, action, from, location).Parse(targetAction);
        }

        return new LinkModel(name, targetType.FullName(), target.Name, source);
    }

    private bool TryClaimName(string name, Location location)
    {
        string[] members = [name, name + "From"];
        if (WhyUnusable(name, members) is { } reason)
        {
            context.Findings.Report(DiagnosticRules.BadName, location, name, "a link's name", reason);
            return false;
        }

        if (_takenMembers.Overlaps(members))
        {
            string claimant = $"A link from {action.DisplayName}";
            const string Holder = "another of its links";
            const string Advice = "Name it with Name = \"...\"";
            context.Findings.Report(DiagnosticRules.NameTaken, location, claimant, name, Holder, Advice);
            return false;
        }

        _takenMembers.UnionWith(members);
        return true;
    }

    private string? WhyUnusable(string name, string[] members)
    {
        if (!SyntaxFacts.IsValidIdentifier(name))
        {
            return "it is no C# identifier.";
        }

        if (KeyMembers.Names.Contains(name))
        {
            return "every key has a member of that name.";
        }

        // A key's class has a name such as Orders_Create, and C# allows no member to be named like its class.
        string keyClassEnding = "_" + action.KeyName;
        if (members.Any(member => member.EndsWith(keyClassEnding, StringComparison.Ordinal)))
        {
            return "the key's class is named like that.";
        }

        return null;
    }

    private IMethodSymbol? FindTarget(ITypeSymbol targetType, string methodName, Location location)
    {
        ITypeSymbol schema = context.PathType.SchemaOfPath()!;
        if (targetType is not INamedTypeSymbol pathType || !schema.IsSameAs(pathType.SchemaOfPath()))
        {
            ReportNoTarget(location, $"{targetType.ShortName()} is no path type of {schema.ShortName()}.");
            return null;
        }

        IMethodSymbol? target = ActionMethods.Find(pathType, methodName);
        if (target is null)
        {
            ReportNoTarget(location, DescribeMissingMethod(pathType, methodName));
        }

        return target;
    }

    private static string DescribeMissingMethod(INamedTypeSymbol pathType, string methodName)
    {
        string problem = $"{pathType.ShortName()} has no action whose method is called \"{methodName}\".";
        IEnumerable<string> methodNames = ActionMethods.Of(pathType).Select(method => method.Name);
        string existing = string.Join(", ", methodNames.Take(MaxMethodsListed));
        return existing.Length > 0 ? $"{problem} It has {existing}." : problem;
    }

    private void ReportNoTarget(Location location, string reason) =>
        context.Findings.Report(DiagnosticRules.LinkToNothing, location, action.DisplayName, reason);
}
