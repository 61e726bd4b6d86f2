using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Parsing;

/// <summary>Reads the generic middleware class that an expression such as <c>typeof(Validate&lt;,&gt;)</c> names.</summary>
internal static class MiddlewareParser
{
    /// <summary>Whether the node is a <c>typeof</c> of a generic type with no type arguments.</summary>
    public static bool IsOpenTypeOf(SyntaxNode node) =>
        node is TypeOfExpressionSyntax typeOf
        && typeOf.Type.DescendantNodes().OfType<OmittedTypeArgumentSyntax>().Any();

    /// <summary>The generic middleware class that the expression names, or null if it names another type.</summary>
    public static INamedTypeSymbol? FindMiddleware(TypeOfExpressionSyntax typeOf, SemanticModel model)
    {
        var type = model.GetTypeInfo(typeOf.Type).Type?.OriginalDefinition as INamedTypeSymbol;
        bool canBeBuilt = type is { TypeKind: TypeKind.Class, IsAbstract: false };
        return canBeBuilt && InterfacesOf(type!).Any() ? type : null;
    }

    /// <summary>Why generated code cannot give the class its type arguments, or null if it can.</summary>
    public static string? FindFault(INamedTypeSymbol middleware)
    {
        foreach (INamedTypeSymbol contract in InterfacesOf(middleware))
        {
            List<ITypeSymbol> decided = [.. contract.MentionedTypes()];
            if (TypeParametersOf(middleware).Find(parameter => !decided.Exists(parameter.IsSameAs)) is { } undecided)
            {
                return $"nothing decides its type parameter {undecided.Name}. "
                    + "Use it in the interface, as in IActionMiddleware<TContent, Result<T>>.";
            }
        }

        List<ITypeSymbol> mentioned = [.. TypesInDeclaration(middleware).SelectMany(type => type.MentionedTypes())];
        if (mentioned.Find(GeneratedFiles.IsGenerated) is { } generated)
        {
            return $"{generated.ShortName()} is itself generated. Add a middleware for its action with Use(key, ...).";
        }

        return middleware.WhyUnnameable();
    }

    /// <summary>The class's model, or null if the class has a fault.</summary>
    public static MiddlewareModel? Parse(INamedTypeSymbol middleware)
    {
        // The compiler itself reports a type that does not resolve.
        if (FindFault(middleware) is not null || TypesInDeclaration(middleware).Any(type => type.IsUnresolved()))
        {
            return null;
        }

        List<ITypeParameterSymbol> parameters = TypeParametersOf(middleware);
        return new MiddlewareModel(
            OpenName: middleware.ConstructUnboundGenericType().FullName(),
            middleware.FullName(),
            parameters.Select(parameter => parameter.FullName()).ToEquatable(),
            parameters.Select(ConstraintClauseOf).OfType<string>().ToEquatable(),
            InterfacesOf(middleware).Select(SignatureOf).ToEquatable()
        );
    }

    private static IEnumerable<INamedTypeSymbol> InterfacesOf(INamedTypeSymbol type) =>
        type.AllInterfaces.Where(contract => contract.Is(MetadataNames.TypedMiddlewareInterface));

    private static List<ITypeParameterSymbol> TypeParametersOf(INamedTypeSymbol type) =>
        [.. type.SelfAndContainers().Reverse().SelectMany(part => part.TypeParameters)];

    private static IEnumerable<ITypeSymbol> TypesInDeclaration(INamedTypeSymbol middleware) =>
        TypeParametersOf(middleware)
            .SelectMany(parameter => parameter.ConstraintTypes)
            .Concat(InterfacesOf(middleware));

    private static string SignatureOf(INamedTypeSymbol contract) =>
        string.Join(", ", contract.TypeArguments.Select(argument => argument.FullName()));

    // "notnull" is left out. It causes only warnings, so it keeps no action from fitting.
    private static string? ConstraintClauseOf(ITypeParameterSymbol parameter)
    {
        List<string> constraints = [];
        if (parameter.HasReferenceTypeConstraint)
        {
            constraints.Add("class");
        }
        else if (parameter.HasValueTypeConstraint)
        {
            constraints.Add(parameter.HasUnmanagedTypeConstraint ? "unmanaged" : "struct");
        }

        constraints.AddRange(parameter.ConstraintTypes.Select(type => type.FullName()));
        if (parameter.HasConstructorConstraint)
        {
            constraints.Add("new()");
        }

        return constraints.Count == 0 ? null : $"where {parameter.FullName()} : {string.Join(", ", constraints)}";
    }
}
