using System.Globalization;

namespace Keyway;

/// <summary>
/// Declares that an action may fail on purpose, by throwing a <see cref="FailureException"/> with this code.
/// On a path type, it applies to all its actions.
/// </summary>
/// <param name="code">The code that callers test for, such as <c>not_found</c>.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Interface, AllowMultiple = true)]
public class FailureAttribute(string code) : Attribute
{
    // 422 is HTTP's "Unprocessable Content".
    internal const int DefaultStatus = 422;

    /// <summary>The code that callers test for.</summary>
    public string Code { get; } = code;

    /// <summary>
    /// The failure's status over HTTP. If not set, it follows from <see cref="Response"/>: <c>404</c> gives 404,
    /// <c>4XX</c> gives 400, and <c>default</c> gives 500. If neither property is set, it is 422.
    /// </summary>
    public int Status
    {
        get => field > 0 ? field : StatusByDefault();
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

    /// <summary>
    /// How closely <see cref="Response"/> names a status. If several failures cover a status, the closest one wins:
    /// <c>404</c> before <c>4XX</c>, and <c>4XX</c> before <c>default</c>.
    /// </summary>
    internal StatusMatch Match(int status)
    {
        if (Response == "default")
        {
            return status >= 400 ? StatusMatch.Default : StatusMatch.None;
        }

        // A range such as "4XX" covers each status that begins with the same digit.
        if (Response is [var firstDigit, 'X', 'X'])
        {
            return firstDigit - '0' == status / 100 ? StatusMatch.Range : StatusMatch.None;
        }

        return Response == status.ToString(CultureInfo.InvariantCulture) ? StatusMatch.Exact : StatusMatch.None;
    }

    /// <summary>Tells a visitor whether the failure has details, and of which type.</summary>
    internal virtual TProduct Accept<TProduct>(IFailureDetailsVisitor<TProduct> visitor) =>
        visitor.VisitWithoutDetails();

    private int StatusByDefault()
    {
        if (Response is null)
        {
            return DefaultStatus;
        }

        // "404" gives 404, and "4XX" gives 400. "default" is no number, and gives 500.
        string digits = Response.Replace('X', '0');
        return int.TryParse(digits, CultureInfo.InvariantCulture, out int status) ? status : 500;
    }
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

    internal override TProduct Accept<TProduct>(IFailureDetailsVisitor<TProduct> visitor) => visitor.Visit<TDetails>();
}

/// <summary>
/// How closely a failure's <see cref="FailureAttribute.Response"/> names an HTTP status.
/// The members are ordered from no match to the closest match.
/// </summary>
internal enum StatusMatch
{
    None,

    /// <summary>The response is <c>default</c>, which covers every status of error.</summary>
    Default,

    /// <summary>The response is a range such as <c>4XX</c>.</summary>
    Range,

    Exact,
}
