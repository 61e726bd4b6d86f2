using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Parsing;

/// <summary>Reads a class marked [Schema].</summary>
internal static class SchemaParser
{
    /// <summary>The reason that nothing can be generated for the class, if there is one.</summary>
    public static Diagnostic? FindObstacle(INamedTypeSymbol type)
    {
        string? reason = type switch
        {
            { TypeKind: not TypeKind.Class } => "it is no class.",
            { IsStatic: true } => "a static class cannot be a type argument. Make it sealed.",
            { IsGenericType: true } => "it is generic, or is nested in a generic type.",
            _ when type.SelfAndContainers().FirstOrDefault(part => !IsPartial(part)) is { } whole =>
                $"its keys are generated into it, so {whole.Name} must be partial.",
            _ => type.WhyUnnameable(),
        };
        return reason is null ? null : Diagnostic.Create(Rules.BadSchema, type.Locations[0], type.Name, reason);
    }

    public static SchemaModel? Parse(INamedTypeSymbol type, Findings findings)
    {
        if (type.Attribute(KeywaySymbols.SchemaAttribute) is not { } attribute || FindObstacle(type) is not null)
        {
            return null;
        }

        return new SchemaModel
        {
            Name = type.Name,
            FullName = type.FullName(),
            Namespace = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            Containers = type.SelfAndContainers().Skip(1).Reverse().Select(Declaration).ToEquatable(),
            Declaration = Declaration(type),
            IsPublic = type.ToRef().IsPublic,
            Separator = Separator(attribute, findings),
            JsonContext = JsonContext(type, attribute, findings),
            MemberNames = type.GetMembers()
                .Where(member => !GeneratedFiles.Declare(member))
                .Select(member => member.Name)
                .ToEquatable(),
            MessagesName = SiblingName(type, "Message", findings),
            HandlersName = SiblingName(type, "Handlers", findings),
            KeyTypesName = SiblingName(type, "KeyTypes", findings),
            ImplementationsName = SiblingName(type, "Implementations", findings),
            ExtensionsName =
                string.Concat(type.SelfAndContainers().Reverse().Select(part => part.Name + "_"))
                + "ServiceCollectionExtensions",
            Warnings = type.WarningIds().ToEquatable(),
        };
    }

    private static bool IsPartial(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.All(reference =>
            reference.GetSyntax() is TypeDeclarationSyntax declaration
            && declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
        );

    private static string Declaration(INamedTypeSymbol type) =>
        "partial "
        + type switch
        {
            { TypeKind: TypeKind.Interface } => "interface ",
            { IsRecord: true, IsValueType: true } => "record struct ",
            { IsRecord: true } => "record ",
            { IsValueType: true } => "struct ",
            _ => "class ",
        }
        + Identifiers.Escape(type.Name);

    private static string Separator(AttributeData attribute, Findings findings)
    {
        if (attribute.Argument("Separator") is "")
        {
            findings.Report(Rules.BadName, attribute.Location()!, "", "a separator", "it is empty.");
        }

        return attribute.Argument("Separator") is string { Length: > 0 } separator ? separator : ".";
    }

    private static string? JsonContext(INamedTypeSymbol schema, AttributeData attribute, Findings findings)
    {
        if (attribute.Argument("JsonContext") is not ITypeSymbol context || context.IsUnresolved())
        {
            return null;
        }

        string? reason =
            context.As(KeywaySymbols.JsonSerializerContext) is null ? "it does not derive from JsonSerializerContext."
            : context.Attribute(KeywaySymbols.JsonSerializableAttribute) is null
                ? "it has no [JsonSerializable] attribute."
            : context.WhyUnnameable();
        if (reason is not null)
        {
            findings.Report(Rules.BadJsonContext, attribute.Location()!, context.Short(), schema.Name, reason);
        }

        return reason is null ? context.FullName() : null;
    }

    /// <summary>Where the user already has the name, ours gains an underscore, so that the rest still compiles.</summary>
    private static string SiblingName(INamedTypeSymbol schema, string suffix, Findings findings)
    {
        string name = schema.Name + suffix;
        ISymbol? taken = ((INamespaceOrTypeSymbol)schema.ContainingSymbol)
            .GetMembers(name)
            .Concat(schema.ContainingType?.Name == name ? [schema.ContainingType] : [])
            .FirstOrDefault(member =>
                member is not INamedTypeSymbol { Arity: > 0 }
                && member.Locations.Any(place => place.IsInSource)
                && !GeneratedFiles.Declare(member)
            );
        if (taken is null)
        {
            return name;
        }

        findings.Report(
            Rules.NameTaken,
            schema.Locations[0],
            $"The schema {schema.Name}",
            name,
            taken.ToDisplayString(),
            "Rename one of the two"
        );
        return name + "_";
    }
}
