using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>The content and the result that a method's signature declares.</summary>
internal sealed class Signature
{
    private readonly IMethodSymbol _method;

    public Signature(IMethodSymbol method)
    {
        _method = method;
        Content = method.Parameters.FirstOrDefault(parameter => !IsToken(parameter))?.Type;
        (Returns, Result) = method.ReturnType switch
        {
            _ when method.ReturnsVoid => (ReturnShape.Void, null),
            var type when type.Is("System.Threading.Tasks.Task") || type.Is("System.Threading.Tasks.ValueTask") => (
                ReturnShape.TaskOfNothing,
                null
            ),
            INamedTypeSymbol type when type.Is("System.Threading.Tasks.Task`1") => (
                ReturnShape.TaskOfValue,
                type.TypeArguments[0]
            ),
            INamedTypeSymbol type when type.Is("System.Threading.Tasks.ValueTask`1") => (
                ReturnShape.ValueTaskOfValue,
                type.TypeArguments[0]
            ),
            var type => (ReturnShape.Value, MayBeNull(type, method.GetReturnTypeAttributes())),
        };
    }

    public ITypeSymbol? Content { get; }

    public ITypeSymbol? Result { get; }

    public ReturnShape Returns { get; }

    public ITypeSymbol? Item =>
        Result.Is("System.Collections.Generic.IAsyncEnumerable`1")
            ? ((INamedTypeSymbol)Result!).TypeArguments[0]
            : null;

    public IEnumerable<ITypeSymbol> Types => new[] { Content, Result }.OfType<ITypeSymbol>();

    public bool IsUnresolved =>
        _method.ReturnType.IsUnresolved() || _method.Parameters.Any(parameter => parameter.Type.IsUnresolved());

    public string Arguments =>
        string.Join(", ", _method.Parameters.Select(parameter => IsToken(parameter) ? "cancellationToken" : "content"));

    /// <summary>The type with the nullability that a [MaybeNull] attribute adds.</summary>
    public static ITypeSymbol MayBeNull(ITypeSymbol type, IEnumerable<AttributeData> attributes) =>
        type.IsReferenceType
        && attributes.Any(attribute =>
            attribute.AttributeClass.Is("System.Diagnostics.CodeAnalysis.MaybeNullAttribute")
        )
            ? type.WithNullableAnnotation(NullableAnnotation.Annotated)
            : type;

    /// <summary>Why the method cannot be an action, or null if it can.</summary>
    public string? WhyNot() =>
        _method switch
        {
            { IsGenericMethod: true } => "it is generic, but an action has one content type and one result type.",
            { IsAsync: true, ReturnsVoid: true } =>
                "it is async void, so no caller could wait for it or see it fail. Return Task.",
            { RefKind: not RefKind.None } => "it returns by reference.",
            { IsVararg: true } => "it takes __arglist.",
            _ when _method.Parameters.FirstOrDefault(parameter => parameter.RefKind != RefKind.None) is { } parameter =>
                $"it takes {parameter.Name} by reference.",
            _ when _method.Parameters.Count(IsToken) > 1 => "it takes more than one CancellationToken.",
            _ when _method.Parameters.Count(parameter => !IsToken(parameter)) is > 1 and var count =>
                $"it has {count} parameters, but an action takes one content at most, besides a CancellationToken. Put them in a record.",
            _ when Item is not null && Result!.IsNullable() => "a stream cannot be null. Return an empty one.",
            _ when Item is { IsRefLikeType: true } => $"{Item.Short()} is a ref struct, which a message cannot hold.",
            _ => Types.Select(WhyNotCarried).FirstOrDefault(reason => reason is not null),
        };

    private static string? WhyNotCarried(ITypeSymbol type) =>
        type switch
        {
            { IsRefLikeType: true } => $"{type.Short()} is a ref struct, which a message cannot hold.",
            _ when TypeFacts.Parts(type).Any(part => part.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer) =>
                $"{type.Short()} is a pointer, which a message cannot hold.",
            _ when TypeFacts.Parts(type).Any(part => part.TypeKind == TypeKind.Dynamic) =>
                "dynamic is not checked by the compiler. Use object or JsonElement.",
            _ when type.WithoutNull().Is(KeywaySymbols.CancellationToken) =>
                "a CancellationToken cannot be nullable or be the result.",
            _ when type.Is(KeywaySymbols.None) =>
                "None stands for no content or result. Leave the parameter out, or return nothing.",
            _ when TypeFacts.Parts(type).FirstOrDefault(GeneratedFiles.Declare) is { } generated =>
                $"{generated.Short()} is itself generated. Use Message<TSchema> or Message<TSchema, TResult>.",
            _ => type.WhyUnnameable(),
        };

    private static bool IsToken(IParameterSymbol parameter) => parameter.Type.Is(KeywaySymbols.CancellationToken);
}
