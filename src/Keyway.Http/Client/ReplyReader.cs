namespace Keyway.Http;

/// <summary>
/// Decides what a whole response means for the caller of one action. The cases are tried in this order:
/// <list type="number">
/// <item>The response is the action's result, which a <see cref="SuccessReader"/> reads.</item>
/// <item>The response is an error that a Keyway server wrote as problem details.</item>
/// <item>The status is that of a failure which the action declares, as an imported action does.</item>
/// <item>The response is none of those, and only its status can say what went wrong.</item>
/// </list>
/// </summary>
internal sealed class ReplyReader(ActionInfo action, HttpBinding binding)
{
    private readonly SuccessReader _successReader = new(action, binding);

    /// <summary>Gives the result or the error that a response holds. Throws if the response holds neither.</summary>
    public Reply Read(BufferedResponse response)
    {
        if (!response.Message.IsSuccessStatusCode)
        {
            return new Reply { Error = ReadError(response) };
        }

        // A stream succeeds only as server-sent events, which EventStreamReader reads instead of this class. So a
        // stream's response that comes here is a bad reply, even with a status of success.
        bool isStream = action.ItemType is not null;
        if (!isStream && _successReader.TryRead(response, out ReadOnlyMemory<byte> result))
        {
            return new Reply(result);
        }

        throw BadReply(response, detail: null);
    }

    private WireError ReadError(BufferedResponse response)
    {
        string? detail = null;
        if (response.IsJson && ProblemJson.Read(response.Body, out detail) is { } error)
        {
            return error with { Status = response.Status };
        }

        FailureAttribute? failure = FindFailureByResponse(response) ?? FindFailureWithoutBody(response);
        if (failure is null)
        {
            throw ExceptionForStatus(response, detail);
        }

        return new WireError(ErrorKind.Failure, Describe(response, detail))
        {
            Code = failure.Code,
            Status = response.Status,
            Details = response.IsJson ? ProblemJson.Parse(response.Body) : null,
        };
    }

    /// <summary>
    /// Finds the failure whose <see cref="FailureAttribute.Response"/> fits the status best. An exact status beats a
    /// range such as <c>4XX</c>, and a range beats <c>default</c>.
    /// </summary>
    private FailureAttribute? FindFailureByResponse(BufferedResponse response)
    {
        // A body that is neither JSON nor empty may be a proxy's error page. Such a response counts only for a failure
        // that names its exact status, and not for one declared as "5XX" or "default".
        bool looksLikeApi = response.IsJson || response.IsEmpty;
        StatusMatch loosestAllowedMatch = looksLikeApi ? StatusMatch.Default : StatusMatch.Exact;
        return action
            .Failures.Where(failure => failure.Match(response.Status) >= loosestAllowedMatch)
            .MaxBy(failure => failure.Match(response.Status));
    }

    /// <summary>
    /// A 304 or a response to HEAD has no body that could name its failure. So the failure is known only if exactly one
    /// of the action's failures has the response's status.
    /// </summary>
    private FailureAttribute? FindFailureWithoutBody(BufferedResponse response)
    {
        bool cannotHaveBody = response.Status == 304 || response.Message.RequestMessage?.Method == HttpMethod.Head;
        if (!cannotHaveBody)
        {
            return null;
        }

        FailureAttribute[] candidates = [.. action.Failures.Where(failure => failure.Status == response.Status)];
        return candidates.Length == 1 ? candidates[0] : null;
    }

    /// <summary>
    /// The exception for a response that is neither a Keyway error nor a declared failure, so that only its status
    /// tells what went wrong. ASP.NET Core's own middleware sends such responses, as with a 401.
    /// </summary>
    private Exception ExceptionForStatus(BufferedResponse response, string? detail)
    {
        if (RefusalReasonOf(response) is { } reason)
        {
            return new RefusedException(reason, Describe(response, detail));
        }

        // [RequestTimeout] answers with this status, and so does a proxy that has waited too long.
        if (response.Status == 504)
        {
            return new TransportException(TransportFault.Timeout, Describe(response, detail))
            {
                Status = response.Status,
            };
        }

        if (response.Status == 404 && response.IsEmpty)
        {
            // The exception's message is this opening, followed by words that say which action is missing.
            string opening = $"{DescribeStatus(response)} and no body: either the BaseAddress is wrong, or the server";
            return new UnknownActionException(opening, actions: [], action.Name);
        }

        return BadReply(response, detail);
    }

    private static RefusalReason? RefusalReasonOf(BufferedResponse response) =>
        response.Status switch
        {
            401 => RefusalReason.Unauthenticated,
            403 => RefusalReason.Forbidden,
            413 => RefusalReason.TooLarge,
            429 => RefusalReason.Busy,

            // The rate limiter's 503 is empty, unless UseStatusCodePages adds a problem. A proxy's own page is no
            // refusal, because a proxy may also send it when the server broke off in the middle of a call.
            503 when response.IsEmpty || response.MediaType == ProblemJson.MediaType => RefusalReason.Busy,
            _ => null,
        };

    private TransportException BadReply(BufferedResponse response, string? detail)
    {
        string body = response.IsEmpty ? "an empty body" : response.MediaType ?? "a body of no stated type";
        string message = $"{DescribeStatus(response)} and {body}, which is not its result or one of its errors.";
        return new TransportException(TransportFault.BadReply, WithDetail(message, detail))
        {
            Status = response.Status,
        };
    }

    private string Describe(BufferedResponse response, string? detail) =>
        WithDetail($"{DescribeStatus(response)}.", detail);

    private string DescribeStatus(BufferedResponse response) =>
        $"The server answered {action} with status {response.Status} {response.Message.ReasonPhrase}".TrimEnd();

    /// <summary>Adds the server's own explanation to a message, if the server gave one.</summary>
    private static string WithDetail(string message, string? detail) =>
        detail is null ? message : $"{message} It says: {ErrorText.Tame(detail)}";
}
