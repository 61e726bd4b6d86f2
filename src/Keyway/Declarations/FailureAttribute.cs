using System.Text.Json;

namespace Keyway;

/// <summary>
/// Declares that an action may fail on purpose, by throwing a <see cref="FailureException"/> with this code.
/// On a path type, it applies to all its actions.
/// </summary>
/// <param name="code">The code that callers test for, such as <c>not_found</c>.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Interface, AllowMultiple = true)]
public class FailureAttribute(string code) : Attribute
{
    internal const int DefaultStatus = 422;

    /// <summary>The code that callers test for.</summary>
    public string Code { get; } = code;

    /// <summary>The failure's status over HTTP. The default is 422.</summary>
    public int Status { get; set; } = DefaultStatus;

    /// <summary>The type of the failure's details, or <see langword="null"/> if it has none.</summary>
    public Type? DetailsType => DeclaredDetails;

    private protected virtual Type? DeclaredDetails => null;

    /// <summary>Makes again, for a remote caller, the exception that the handler threw.</summary>
    internal virtual FailureException Rebuild(string message, JsonElement? details, JsonContract contract, ActionInfo action) => new(Code, message);

    /// <summary>The exception's details as JSON, if it has those that were declared.</summary>
    internal virtual JsonElement? Serialize(FailureException failure, JsonContract contract, ActionInfo action) => null;
}

/// <summary>
/// Declares that an action may fail on purpose, by throwing a <see cref="FailureException{TDetails}"/> with this code.
/// Remote callers get the same exception, details included.
/// </summary>
/// <typeparam name="TDetails">The data that comes with the failure.</typeparam>
/// <param name="code">The code that callers test for, such as <c>out_of_stock</c>.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Interface, AllowMultiple = true)]
public sealed class FailureAttribute<TDetails>(string code) : FailureAttribute(code)
{
    private protected override Type DeclaredDetails => typeof(TDetails);

    internal override FailureException Rebuild(string message, JsonElement? details, JsonContract contract, ActionInfo action) =>
        details is { } json && json.Deserialize(contract.TypeInfo<TDetails>(action)) is { } value ? new FailureException<TDetails>(Code, message, value) : new FailureException(Code, message);

    internal override JsonElement? Serialize(FailureException failure, JsonContract contract, ActionInfo action) =>
        failure is FailureException<TDetails> typed ? JsonSerializer.SerializeToElement(typed.Details, contract.TypeInfo<TDetails>(action)) : null;
}
