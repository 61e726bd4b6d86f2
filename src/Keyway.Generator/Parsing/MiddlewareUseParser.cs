using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Reads a <c>typeof</c> of a generic middleware, and decides which schemas to fit the middleware to. That is the schema
/// of the builder that gets it. If no such builder can be seen, it is every schema that the project can see.
/// </summary>
internal static class MiddlewareUseParser
{
    /// <summary>The use, or null if the expression names no usable middleware.</summary>
    public static MiddlewareUse? Parse(TypeOfExpressionSyntax typeOf, SemanticModel model)
    {
        INamedTypeSymbol? type = MiddlewareParser.FindMiddleware(typeOf, model);
        if (type is null || MiddlewareParser.Parse(type) is not { } middleware)
        {
            return null;
        }

        Compilation compilation = model.Compilation;
        ITypeSymbol? builder = TypeOfBuilder(typeOf, model);
        ITypeSymbol? schema = builder.FindSelfOrBase(MetadataNames.DispatcherBuilder)?.TypeArguments[0];

        // A generator cannot see its own output. So a builder has no type yet if it comes from a method such as AddShop
        // that is generated in this project.
        bool isForOwnSchema =
            builder is { TypeKind: TypeKind.Error }
            || (schema is INamedTypeSymbol && schema.ContainingAssembly.IsSameAs(compilation.Assembly));
        if (isForOwnSchema)
        {
            return new MiddlewareUse(middleware, CoversOwnSchemas: true, EquatableArray<SchemaKeys>.Empty);
        }

        if (schema is INamedTypeSymbol { TypeKind: TypeKind.Class } referenced)
        {
            SchemaKeys[] only = [ReferencedSchemas.KeysOf(referenced, compilation)];
            return new MiddlewareUse(middleware, CoversOwnSchemas: false, only.ToEquatable());
        }

        return new MiddlewareUse(middleware, CoversOwnSchemas: true, ReferencedSchemas.All(compilation));
    }

    /// <summary>
    /// For <c>shop.ForPath("a").Use(typeof(M&lt;,&gt;))</c>, the type of the parameter <c>shop</c>. Null if the
    /// expression stands anywhere else.
    /// </summary>
    private static ITypeSymbol? TypeOfBuilder(TypeOfExpressionSyntax typeOf, SemanticModel model)
    {
        if (typeOf.Parent is not ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call })
        {
            return null;
        }

        ExpressionSyntax receiver = call;
        while (receiver is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access })
        {
            receiver = access.Expression;
        }

        return (model.GetSymbolInfo(receiver).Symbol as IParameterSymbol)?.Type;
    }
}
