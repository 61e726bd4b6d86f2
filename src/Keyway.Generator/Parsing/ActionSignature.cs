using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Reads an action's content and result from its method's signature. For
/// <c>Task&lt;Order&gt; Create(NewOrder order, CancellationToken token)</c>, the content is <c>NewOrder</c> and the
/// result is <c>Order</c>. <see cref="SignatureCheck"/> says whether the signature is allowed.
/// </summary>
internal sealed class ActionSignature
{
    public ActionSignature(IMethodSymbol method)
    {
        Method = method;
        ContentParameter = method.Parameters.FirstOrDefault(parameter => !IsCancellationToken(parameter));
        Returns = ShapeOf(method);
        Result = Returns switch
        {
            ReturnShape.Value => method.ReturnType.ApplyMaybeNull(method.GetReturnTypeAttributes()),
            ReturnShape.TaskOfValue or ReturnShape.ValueTaskOfValue => TypeArgumentOf(method.ReturnType),
            _ => null,
        };
    }

    public IMethodSymbol Method { get; }

    /// <summary>The first parameter that is not a CancellationToken, or null if there is none.</summary>
    public IParameterSymbol? ContentParameter { get; }

    /// <summary>The type of the content, or null if the action takes no content.</summary>
    public ITypeSymbol? Content => ContentParameter?.Type;

    /// <summary>The type of the result without any task around it, or null if the action returns nothing.</summary>
    public ITypeSymbol? Result { get; }

    public ReturnShape Returns { get; }

    /// <summary>
    /// The type of the items if the result is a stream, that is, an <c>IAsyncEnumerable</c>. Otherwise null.
    /// </summary>
    public ITypeSymbol? StreamItem => Result.Is(MetadataNames.AsyncEnumerable) ? TypeArgumentOf(Result!) : null;

    /// <summary>The type of each value that a caller receives: a stream's item, or else the result.</summary>
    public ITypeSymbol? ReceivedType => StreamItem ?? Result;

    /// <summary>The content's type and the result's type, as far as the action has them.</summary>
    public IEnumerable<ITypeSymbol> ContentAndResult => new[] { Content, Result }.OfType<ITypeSymbol>();

    /// <summary>Whether the signature names a type that the compiler could not find.</summary>
    public bool IsUnresolved =>
        Method.ReturnType.IsUnresolved() || Method.Parameters.Any(parameter => parameter.Type.IsUnresolved());

    public static bool IsCancellationToken(IParameterSymbol parameter) =>
        parameter.Type.Is(MetadataNames.CancellationToken);

    private static ReturnShape ShapeOf(IMethodSymbol method)
    {
        if (method.ReturnsVoid)
        {
            return ReturnShape.Void;
        }

        ITypeSymbol type = method.ReturnType;
        if (type.Is(MetadataNames.Task) || type.Is(MetadataNames.ValueTask))
        {
            return ReturnShape.TaskOfNothing;
        }

        if (type.Is(MetadataNames.TaskOfValue))
        {
            return ReturnShape.TaskOfValue;
        }

        return type.Is(MetadataNames.ValueTaskOfValue) ? ReturnShape.ValueTaskOfValue : ReturnShape.Value;
    }

    private static ITypeSymbol TypeArgumentOf(ITypeSymbol generic) => ((INamedTypeSymbol)generic).TypeArguments[0];
}
