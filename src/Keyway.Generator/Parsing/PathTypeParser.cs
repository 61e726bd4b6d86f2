using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Reads a class or interface marked [Path].</summary>
internal static class PathTypeParser
{
    public static PathTypeModel? Parse(
        INamedTypeSymbol type,
        Compilation compilation,
        Findings findings,
        CancellationToken cancellationToken
    )
    {
        // A schema that does not resolve is the compiler's to report.
        if (
            type.Attribute(KeywaySymbols.PathAttribute) is not { } attribute
            || SchemaOf(type) is not { TypeKind: not TypeKind.Error } schema
        )
        {
            return null;
        }

        if (WhyNot(type, schema) is { } reason)
        {
            findings.Report(Rules.BadPathType, type.Locations[0], type.Short(), reason);
            return null;
        }

        string? path = attribute.Argument(0) as string;
        if (path is not null && Identifiers.PascalCase(path).Length == 0)
        {
            findings.Report(
                Rules.BadName,
                attribute.Location()!,
                path,
                "a path",
                "it has no letter or digit to make a C# name from. Leave the path out, and give each whole name with [Method(\"...\")]."
            );
            return null;
        }

        var actions = new List<ActionModel>();
        var broken = new List<string>();
        var warnings = new List<string>(type.WarningIds());
        foreach (IMethodSymbol method in ActionMethods.Of(type))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (new ActionParser(type, method, compilation, findings).Parse(warnings) is { } action)
            {
                actions.Add(action);
            }
            else
            {
                broken.Add(Identifiers.WithoutAsync(method.Name));
            }
        }

        foreach (IMethodSymbol method in ActionMethods.MarkedButHidden(type))
        {
            findings.Report(
                Rules.BadAction,
                method.Locations[0],
                $"{type.Name}.{method.Name}",
                "it has [Method] or [Next], but only public methods are actions, and of an interface only the instance methods."
            );
        }

        return findings.Place(
            new PathTypeModel
            {
                Schema = schema.FullName(),
                Path = path,
                Type = type.ToRef(),
                NameParts = type.ToDisplayString().Replace("@", "").Split('.').ToEquatable(),
                IsInterface = type.TypeKind == TypeKind.Interface,
                Kind = KindOf(type),
                Actions = actions.ToEquatable(),
                Broken = broken.ToEquatable(),
                Warnings = warnings.Distinct().ToEquatable(),
            },
            attribute.Location()!
        );
    }

    public static ITypeSymbol? SchemaOf(ITypeSymbol pathType) =>
        pathType.Attribute(KeywaySymbols.PathAttribute)?.AttributeClass?.TypeArguments[0];

    private static PathKind KindOf(INamedTypeSymbol type) =>
        type switch
        {
            { IsStatic: true } => PathKind.StaticClass,
            { IsAbstract: false } => PathKind.Class,
            _ when type.Attribute(KeywaySymbols.EventsAttribute) is { } events => events.Argument("Concurrent") is true
                ? PathKind.ConcurrentEvents
                : PathKind.Events,
            _ => PathKind.Contract,
        };

    private static string? WhyNot(INamedTypeSymbol type, ITypeSymbol schema) =>
        type switch
        {
            _ when schema.Attribute(KeywaySymbols.SchemaAttribute) is null =>
                $"{schema.Short()} is no schema. Mark it with [Schema].",
            _ when !schema.ContainingAssembly.Same(type.ContainingAssembly) =>
                $"the schema {schema.Short()} is closed in the assembly {schema.ContainingAssembly.Name}. Declare a path interface there, and implement it here.",
            _ when type.Same(schema) =>
                "it is the schema itself, where each key would take its method's name. Move the methods to a type of their own.",
            { TypeKind: not (TypeKind.Class or TypeKind.Interface) } => "it is no class or interface.",
            { IsGenericType: true } =>
                "it is generic, or is nested in a generic type. Put [Path] on a type that derives from it with the type arguments filled in.",
            _ when type.TypeKind == TypeKind.Interface
                    && type.AllInterfaces.Add(type)
                        .Any(part => part.GetMembers().Any(member => member is { IsStatic: true, IsAbstract: true })) =>
                "it has a static abstract member, so it cannot be a type argument.",
            _ => type.WhyUnnameable(),
        };
}
