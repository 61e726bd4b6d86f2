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
        ContentParameters = [.. method.Parameters.Where(parameter => !IsCancellationToken(parameter))];
        Returns = ShapeOf(method);
        Result = Returns switch
        {
            ReturnShape.Value => method.ReturnType.ApplyMaybeNull(method.GetReturnTypeAttributes()),
            ReturnShape.TaskOfValue or ReturnShape.ValueTaskOfValue => TypeArgumentOf(method.ReturnType),
            _ => null,
        };
    }

    public IMethodSymbol Method { get; }

    /// <summary>The parameters that are not a CancellationToken.</summary>
    public IReadOnlyList<IParameterSymbol> ContentParameters { get; }

    /// <summary>The parameter that is the content, or null if the action has no such parameter or several.</summary>
    public IParameterSymbol? SoleParameter => ContentParameters.Count == 1 ? ContentParameters[0] : null;

    /// <summary>Whether the action has several parameters, so that its content is a generated type.</summary>
    public bool HasParameterList => ContentParameters.Count > 1;

    /// <summary>Whether the action has parameters, and a call may leave out all of them.</summary>
    public bool HasDefaultContent => ContentParameters.Count > 0 && ContentParameters.All(IsOptional);

    /// <summary>The type of the result without any task around it, or null if the action returns nothing.</summary>
    public ITypeSymbol? Result { get; }

    public ReturnShape Returns { get; }

    /// <summary>
    /// The type of the items if the result is a stream, that is, an <c>IAsyncEnumerable</c>. Otherwise null.
    /// </summary>
    public ITypeSymbol? StreamItem => Result.Is(MetadataNames.AsyncEnumerable) ? TypeArgumentOf(Result!) : null;

    /// <summary>The type of each value that a caller receives: a stream's item, or else the result.</summary>
    public ITypeSymbol? ReceivedType => StreamItem ?? Result;

    /// <summary>The types of the content's parameters.</summary>
    public IEnumerable<ITypeSymbol> ContentTypes => ContentParameters.Select(parameter => parameter.Type);

    /// <summary>The types of the content's parameters, and that of the result if there is one.</summary>
    public IEnumerable<ITypeSymbol> ContentAndResult => Result is null ? ContentTypes : ContentTypes.Append(Result);

    /// <summary>Whether the signature names a type that the compiler could not find.</summary>
    public bool IsUnresolved =>
        Method.ReturnType.IsUnresolved() || Method.Parameters.Any(parameter => parameter.Type.IsUnresolved());

    public static bool IsCancellationToken(IParameterSymbol parameter) =>
        parameter.Type.Is(MetadataNames.CancellationToken);

    /// <summary>
    /// Whether a call may leave the parameter out. Attributes can give a default to a parameter that stands before a
    /// required one, but such a default does not count.
    /// </summary>
    public bool IsOptional(IParameterSymbol parameter)
    {
        IEnumerable<IParameterSymbol> later = ContentParameters.Where(other => other.Ordinal > parameter.Ordinal);
        return HasDefault(parameter) && later.All(other => HasDefault(other) || other.IsParams);
    }

    /// <summary>
    /// Whether the parameter takes null by its default, as <c>string note = null</c> does. Its type may not say so.
    /// </summary>
    public bool DefaultsToNull(IParameterSymbol parameter) =>
        parameter.Type.IsReferenceType && IsOptional(parameter) && parameter.ExplicitDefaultValue is null;

    // Only an attribute can make a date the default, and C# has no way to spell that value.
    private static bool HasDefault(IParameterSymbol parameter) =>
        parameter is { HasExplicitDefaultValue: true, ExplicitDefaultValue: not DateTime };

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
