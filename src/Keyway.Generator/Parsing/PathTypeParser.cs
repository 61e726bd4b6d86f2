using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Reads a class or interface marked [Path], with its actions, into a <see cref="PathTypeModel"/>.</summary>
internal static class PathTypeParser
{
    /// <summary>The type's model, or null if the type is not marked [Path] or cannot be a path type.</summary>
    public static PathTypeModel? Parse(
        INamedTypeSymbol type,
        Compilation compilation,
        ParserFindings findings,
        CancellationToken cancellationToken
    )
    {
        // The compiler itself reports a schema that does not resolve.
        ITypeSymbol? schema = type.SchemaOfPath();
        if (schema is null || schema.TypeKind == TypeKind.Error)
        {
            return null;
        }

        string? fault = CheckSchema(type, schema) ?? CheckType(type) ?? CheckMethodAttribute(type);
        if (fault is not null)
        {
            findings.Report(DiagnosticRules.BadPathType, type.Locations[0], type.ShortName(), fault);
            return null;
        }

        AttributeData attribute = type.FindAttribute(MetadataNames.PathAttribute)!;
        string? path = attribute.Argument(0) as string;
        if (CheckPath(path) is { } pathFault)
        {
            findings.Report(DiagnosticRules.BadName, attribute.SourceLocation()!, path, "a path", pathFault);
            return null;
        }

        var context = new PathTypeContext(type, compilation, findings);
        PathTypeModel model = CreateModel(context, schema, path, cancellationToken);
        ReportIneligibleMethods(type, findings);

        // A model holds no location. This one is kept for faults that are found later, such as two paths with one C#
        // name.
        findings.RememberLocation(model, attribute.SourceLocation()!);
        return model;
    }

    private static PathTypeModel CreateModel(
        PathTypeContext context,
        ITypeSymbol schema,
        string? path,
        CancellationToken cancellationToken
    )
    {
        INamedTypeSymbol type = context.PathType;

        // Generated code names the type, so it must disable any warning such as that of [Experimental("ID")].
        context.NoteUseOf(type);

        List<ActionModel> actions = [];
        List<string> brokenKeyNames = [];
        foreach (IMethodSymbol method in ActionMethods.Of(type))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var candidate = new ActionCandidate(type, method);
            if (new ActionParser(context, candidate).Parse() is { } action)
            {
                actions.Add(action);
            }
            else
            {
                brokenKeyNames.Add(candidate.KeyName);
            }
        }

        return new PathTypeModel
        {
            SchemaFullName = schema.FullName(),
            Path = path,
            Type = type.ToModel(),
            Name = type.Name,
            Qualifiers = QualifiersOf(type),
            IsInterface = type.TypeKind == TypeKind.Interface,
            Kind = KindOf(type),
            Actions = actions.ToEquatable(),
            BrokenKeyNames = brokenKeyNames.ToEquatable(),
            WarningIds = context.WarningIds.ToEquatable(),
        };
    }

    /// <summary>
    /// The namespaces and types around the type: <c>Example.Outer.Orders</c> gives Example and Outer.
    /// </summary>
    private static EquatableArray<string> QualifiersOf(INamedTypeSymbol type)
    {
        string[] unescapedNames = type.ToDisplayString().Replace("@", "").Split('.');
        return unescapedNames.Take(unescapedNames.Length - 1).ToEquatable();
    }

    private static PathTypeKind KindOf(INamedTypeSymbol type)
    {
        if (type.IsStatic)
        {
            return PathTypeKind.StaticClass;
        }

        // IsAbstract is true for an interface too, so only concrete classes return here.
        if (!type.IsAbstract)
        {
            return PathTypeKind.Class;
        }

        if (type.FindAttribute(MetadataNames.EventsAttribute) is not { } events)
        {
            return PathTypeKind.Contract;
        }

        return events.Argument("Concurrent") is true ? PathTypeKind.ConcurrentEvents : PathTypeKind.Events;
    }

    /// <summary>Why the type cannot belong to the schema that it names, or null if it can.</summary>
    private static string? CheckSchema(INamedTypeSymbol type, ITypeSymbol schema)
    {
        if (!schema.HasAttribute(MetadataNames.SchemaAttribute))
        {
            return $"{schema.ShortName()} is no schema. Mark it with [Schema].";
        }

        if (!schema.ContainingAssembly.IsSameAs(type.ContainingAssembly))
        {
            return $"the schema {schema.ShortName()} is closed in the assembly {schema.ContainingAssembly.Name}. "
                + "Declare a path interface there, and implement it here.";
        }

        if (type.IsSameAs(schema))
        {
            return "it is the schema itself, where each key would take its method's name. "
                + "Move the methods to a type of their own.";
        }

        return null;
    }

    /// <summary>Why the type cannot be a path type of any schema, or null if it can.</summary>
    private static string? CheckType(INamedTypeSymbol type)
    {
        if (type.TypeKind is not (TypeKind.Class or TypeKind.Interface))
        {
            return "it is no class or interface.";
        }

        if (type.IsGenericType)
        {
            return "it is generic, or is nested in a generic type. "
                + "Put [Path] on a type that derives from it with the type arguments filled in.";
        }

        if (type.TypeKind == TypeKind.Interface && type.SelfAndInherited().Any(HasStaticAbstractMember))
        {
            return "it has a static abstract member, so it cannot be a type argument.";
        }

        return type.WhyUnnameable();
    }

    /// <summary>Why the [Method] on the type cannot name its action. Null if it can, or if there is none.</summary>
    private static string? CheckMethodAttribute(INamedTypeSymbol type)
    {
        if (ActionCandidate.NameGivenBy(type) is not { } name)
        {
            return null;
        }

        if (Identifiers.PascalCase(name).Length == 0)
        {
            return "the name in its [Method] has no letter or digit to make a C# name from.";
        }

        int count = ActionMethods.Of(type).Count();
        return count == 1 ? null : $"[Method] on a type names the type's one action, but it has {count} actions.";
    }

    private static bool HasStaticAbstractMember(INamedTypeSymbol type) =>
        type.GetMembers().Any(member => member.IsStatic && member.IsAbstract);

    /// <summary>Why the text cannot be the name of a path, or null if it can.</summary>
    private static string? CheckPath(string? path)
    {
        if (path is not null && Identifiers.PascalCase(path).Length == 0)
        {
            return "it has no letter or digit to make a C# name from. "
                + "Leave the path out, and give each whole name with [Method(\"...\")].";
        }

        return null;
    }

    private static void ReportIneligibleMethods(INamedTypeSymbol type, ParserFindings findings)
    {
        const string Reason =
            "it has [Method] or [Next], but only public methods are actions, "
            + "and of an interface only the instance methods.";
        foreach (IMethodSymbol method in ActionMethods.MarkedButIneligible(type))
        {
            findings.Report(DiagnosticRules.BadAction, method.Locations[0], $"{type.Name}.{method.Name}", Reason);
        }
    }
}
