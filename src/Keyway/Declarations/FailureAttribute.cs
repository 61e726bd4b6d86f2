using System.Globalization;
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

    /// <summary>The failure's status over HTTP. The default is the first of its <see cref="Response"/>, or else 422.</summary>
    public int Status
    {
        get =>
            field > 0 ? field
            : Response is null ? DefaultStatus
            : int.TryParse(Response.Replace('X', '0'), CultureInfo.InvariantCulture, out int first) ? first
            : 500;
        set;
    }

    /// <summary>
    /// For an API that does not answer with Keyway's problem details: the responses that mean this failure, as OpenAPI
    /// names them (<c>404</c>, <c>4XX</c> or <c>default</c>). The details are then the whole body.
    /// </summary>
    public string? Response { get; set; }

    /// <summary>The type of the failure's details, or <see langword="null"/> if it has none.</summary>
    public Type? DetailsType => DeclaredDetails;

    private protected virtual Type? DeclaredDetails => null;

    /// <summary>How closely <see cref="Response"/> names a status: 3 for the status itself, 2 for its range, 1 by default, and 0 for not at all.</summary>
    internal int Closeness(int status) =>
        Response switch
        {
            "default" => status >= 400 ? 1 : 0,
            [var hundreds, 'X', 'X'] => hundreds - '0' == status / 100 ? 2 : 0,
            _ => Response == status.ToString(CultureInfo.InvariantCulture) ? 3 : 0,
        };

    /// <summary>Makes again, for a remote caller, the exception that the handler threw.</summary>
    internal virtual FailureException Rebuild(
        string message,
        JsonElement? details,
        JsonContract contract,
        ActionInfo action
    ) => new(Code, message);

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

    internal override FailureException Rebuild(
        string message,
        JsonElement? details,
        JsonContract contract,
        ActionInfo action
    )
    {
        try
        {
            return details is { } json && json.Deserialize(contract.TypeInfo<TDetails>(action)) is { } value
                ? new FailureException<TDetails>(Code, message, value)
                : new FailureException(Code, message);
        }
        catch (JsonException exception) when (Response is not null)
        {
            // The status has named the failure, and other people's error bodies often stray from their documents.
            return new(
                Code,
                $"{message} Its body is no {TypeNames.Of(typeof(TDetails))}. At {exception.Path}: {JsonText.Reason(exception)}"
            );
        }
    }

    internal override JsonElement? Serialize(FailureException failure, JsonContract contract, ActionInfo action) =>
        failure is FailureException<TDetails> typed
            ? JsonSerializer.SerializeToElement(typed.Details, contract.TypeInfo<TDetails>(action))
            : null;
}
