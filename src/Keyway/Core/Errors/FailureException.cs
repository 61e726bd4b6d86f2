namespace Keyway;

/// <summary>
/// A handler's deliberate failure. Its code and message reach the caller over every transport, so write them for the
/// caller. Declare it on the action with <see cref="FailureAttribute"/>.
/// </summary>
public class FailureException : KeywayException
{
    /// <summary>Creates a failure.</summary>
    /// <param name="code">The code that callers test for, such as <c>not_found</c>.</param>
    /// <param name="message">What went wrong, for a person.</param>
    public FailureException(string code, string message)
        : base(message)
    {
        ArgumentException.ThrowIfNullOrEmpty(code);
        Code = code;
    }

    /// <summary>The code that callers test for.</summary>
    public string Code { get; }

    /// <summary>
    /// The status of the reply, if the failure came over HTTP. If the failure is declared with a range, such as
    /// <c>Response = "4XX"</c>, a handler may set this to a status in that range.
    /// </summary>
    public int? Status { get; set; }

    /// <summary>The type of the details, or null if the failure has none.</summary>
    internal virtual Type? DetailsType => null;

    /// <summary>The details, for code that does not know their type.</summary>
    internal virtual object? UntypedDetails => null;
}

/// <summary>
/// A deliberate failure with data. The data crosses a transport if the action declares it with
/// <see cref="FailureAttribute{TDetails}"/>.
/// </summary>
/// <typeparam name="TDetails">The data that comes with the failure.</typeparam>
/// <param name="code">The code that callers test for, such as <c>out_of_stock</c>.</param>
/// <param name="message">What went wrong, for a person.</param>
/// <param name="details">The data.</param>
public sealed class FailureException<TDetails>(string code, string message, TDetails details)
    : FailureException(code, message)
{
    /// <summary>The data that comes with the failure.</summary>
    public TDetails Details { get; } = details;

    internal override Type DetailsType => typeof(TDetails);

    internal override object? UntypedDetails => Details;
}
