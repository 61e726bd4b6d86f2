using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Parsing;

/// <summary>Reads a class marked [Schema] into a <see cref="SchemaModel"/>.</summary>
internal static class SchemaParser
{
    private const string DefaultSeparator = ".";

    /// <summary>The class's model, or null if the class is not marked [Schema] or cannot be a schema.</summary>
    public static SchemaModel? Parse(INamedTypeSymbol type, ParserFindings findings)
    {
        AttributeData? attribute = type.FindAttribute(MetadataNames.SchemaAttribute);
        if (attribute is null || CheckType(type) is not null)
        {
            return null;
        }

        IEnumerable<INamedTypeSymbol> containers = type.SelfAndContainers().Skip(1).Reverse();
        IEnumerable<ISymbol> userMembers = type.GetMembers().Where(member => !GeneratedFiles.IsGenerated(member));
        return new SchemaModel
        {
            Name = type.Name,
            FullName = type.FullName(),
            Namespace = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            Declaration = PartialDeclarationOf(type),
            ContainerDeclarations = containers.Select(PartialDeclarationOf).ToEquatable(),
            IsPublic = type.IsPublic(),
            Separator = ReadSeparator(attribute, findings),
            JsonContext = ReadJsonContext(type, attribute, findings),
            MemberNames = userMembers.Select(member => member.Name).ToEquatable(),
            MessagesName = GeneratedTypeNames.ChooseSibling(type, GeneratedTypeNames.MessagesSuffix, findings),
            ContentsName = GeneratedTypeNames.ContentsClassOf(type),
            DefaultCallsName = GeneratedTypeNames.ExtensionsClassOf(type, "DefaultCallExtensions"),
            HandlersName = GeneratedTypeNames.ChooseSibling(type, "Handlers", findings),
            KeyTypesName = GeneratedTypeNames.ChooseSibling(type, "KeyTypes", findings),
            ImplementationsName = GeneratedTypeNames.ChooseSibling(type, "Implementations", findings),
            ExtensionsName = GeneratedTypeNames.ExtensionsClassOf(type, "ServiceCollectionExtensions"),
            WarningIds = CustomWarnings.IdsOf(type).ToEquatable(),
        };
    }

    /// <summary>The error that says why nothing can be generated for the class, or null if all is well.</summary>
    public static Diagnostic? FindFatalError(INamedTypeSymbol type)
    {
        string? fault = CheckType(type);
        return fault is null ? null : Diagnostic.Create(DiagnosticRules.BadSchema, type.Locations[0], type.Name, fault);
    }

    /// <summary>Why the type cannot be a schema, or null if it can.</summary>
    private static string? CheckType(INamedTypeSymbol type)
    {
        if (type.TypeKind != TypeKind.Class)
        {
            return "it is no class.";
        }

        if (type.IsStatic)
        {
            return "a static class cannot be a type argument. Make it sealed.";
        }

        if (type.IsGenericType)
        {
            return "it is generic, or is nested in a generic type.";
        }

        INamedTypeSymbol? notPartial = type.SelfAndContainers().FirstOrDefault(candidate => !IsPartial(candidate));
        if (notPartial is not null)
        {
            return $"its keys are generated into it, so {notPartial.Name} must be partial.";
        }

        return type.WhyUnnameable();
    }

    private static bool IsPartial(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.All(reference => HasPartialModifier(reference.GetSyntax()));

    private static bool HasPartialModifier(SyntaxNode node) =>
        node is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword);

    private static string PartialDeclarationOf(INamedTypeSymbol type)
    {
        string keyword = type switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { IsRecord: true, IsValueType: true } => "record struct",
            { IsRecord: true } => "record",
            { IsValueType: true } when IsDeclaredAsUnion(type) => "union",
            { IsValueType: true } => "struct",
            _ => "class",
        };
        return $"partial {keyword} {Identifiers.Escape(type.Name)}";
    }

    private static bool IsDeclaredAsUnion(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Any(part => part.GetSyntax() is TypeDeclarationSyntax { Keyword.Text: "union" });

    private static string ReadSeparator(AttributeData attribute, ParserFindings findings)
    {
        if (attribute.Argument("Separator") is not string separator)
        {
            return DefaultSeparator;
        }

        if (separator.Length == 0)
        {
            Location location = attribute.SourceLocation()!;
            findings.Report(DiagnosticRules.BadName, location, separator, "a separator", "it is empty.");
            return DefaultSeparator;
        }

        return separator;
    }

    /// <summary>The full name of the schema's serializer context, or null if it names no usable context.</summary>
    private static string? ReadJsonContext(INamedTypeSymbol schema, AttributeData attribute, ParserFindings findings)
    {
        if (attribute.Argument("JsonContext") is not ITypeSymbol jsonContext || jsonContext.IsUnresolved())
        {
            return null;
        }

        if (CheckJsonContext(jsonContext) is { } fault)
        {
            Location location = attribute.SourceLocation()!;
            findings.Report(DiagnosticRules.BadJsonContext, location, jsonContext.ShortName(), schema.Name, fault);
            return null;
        }

        return jsonContext.FullName();
    }

    /// <summary>Why the type cannot be a schema's serializer context, or null if it can.</summary>
    private static string? CheckJsonContext(ITypeSymbol type)
    {
        if (type.FindSelfOrBase(MetadataNames.JsonSerializerContext) is null)
        {
            return "it does not derive from JsonSerializerContext.";
        }

        if (!type.HasAttribute(MetadataNames.JsonSerializableAttribute))
        {
            return "it has no [JsonSerializable] attribute.";
        }

        return type.WhyUnnameable();
    }
}
