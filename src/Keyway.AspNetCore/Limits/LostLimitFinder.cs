using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Http.Timeouts;
using Microsoft.AspNetCore.RateLimiting;

namespace Keyway.AspNetCore;

/// <summary>
/// A limit that an action has on its own route, but not on a shared mapping. A shared mapping serves all actions on one
/// endpoint, as <c>MapJsonRpc</c> and <c>MapWebhook</c> do.
/// </summary>
/// <param name="Attribute">The attribute as it is written, such as <c>[RequestSizeLimit(1024)]</c>.</param>
/// <param name="Remedy">A sentence that says what to do.</param>
internal sealed record LostLimit(string Attribute, string Remedy);

/// <summary>
/// Compares the limits in an action's attributes with those that a shared mapping puts on each call. It reads metadata
/// as ASP.NET Core does: the last item of a type wins, and a rate limit or a timeout is off wherever its Disable
/// attribute stands.
/// </summary>
/// <param name="mapping">The shared mapping.</param>
/// <param name="conventions">The metadata of the mapping's endpoint.</param>
/// <param name="timeouts">The application's named and default timeouts.</param>
internal sealed class LostLimitFinder(
    MappingBounds mapping,
    EndpointMetadataCollection conventions,
    RequestTimeoutOptions timeouts
)
{
    // The end of each remedy's sentence.
    private const string KeepOff = "move the action to a schema that is not mapped there.";

    private bool IsWebSocket => mapping.Calls == CallsInRequest.Connection;

    public static bool IsLimit(Attribute attribute) =>
        attribute is EnableRateLimitingAttribute or IRequestSizeLimitMetadata or RequestTimeoutAttribute;

    public IEnumerable<LostLimit> Find(ActionInfo action)
    {
        var attributes = new EndpointMetadataCollection(action.Attributes);
        LostLimit?[] limits = [FindRateLimit(attributes), FindSizeLimit(attributes), FindTimeout(attributes)];
        return limits.OfType<LostLimit>();
    }

    private LostLimit? FindRateLimit(EndpointMetadataCollection attributes)
    {
        if (RatePolicyOf(attributes) is not { } policy)
        {
            return null;
        }

        // A rate limit counts requests. So the mapping's policy does the same job only if each request is one call.
        if (mapping.Calls == CallsInRequest.One && RatePolicyOf(conventions) == policy)
        {
            return null;
        }

        string require = $"Call RequireRateLimiting(\"{policy}\") on the mapping";
        string remedy = mapping.Calls switch
        {
            CallsInRequest.One => $"{require}, or {KeepOff}",
            CallsInRequest.Batch => $"{require} and set its MaxBatchLength to 1, or {KeepOff}",
            _ => $"A rate limit does not count the calls of a WebSocket, so {KeepOff}",
        };
        return new LostLimit($"[EnableRateLimiting(\"{policy}\")]", remedy);
    }

    private LostLimit? FindSizeLimit(EndpointMetadataCollection attributes)
    {
        // [DisableRequestSizeLimit] is this kind of metadata too, with no size.
        if (attributes.GetMetadata<IRequestSizeLimitMetadata>() is not { MaxRequestBodySize: { } size } limit)
        {
            return null;
        }

        long? requestSize = conventions.GetMetadata<IRequestSizeLimitMetadata>()?.MaxRequestBodySize;
        bool isBoundByRequest = !IsWebSocket && requestSize <= size;
        if (isBoundByRequest || mapping.MaxMessageSize <= size)
        {
            return null;
        }

        string name = WrittenName(limit.GetType());
        string remedy = $"Set Json.MaxMessageSize to {size} or less in the mapping's options, or {KeepOff}";
        return new LostLimit($"[{name}({size})]", remedy);
    }

    private LostLimit? FindTimeout(EndpointMetadataCollection attributes)
    {
        bool isDisabled = attributes.GetMetadata<DisableRequestTimeoutAttribute>() is not null;
        if (isDisabled || attributes.GetMetadata<RequestTimeoutAttribute>() is not { } limit)
        {
            return null;
        }

        // A duration is null if its named policy does not exist. Both comparisons below are then false.
        TimeSpan? duration = DurationOf(limit);
        bool isBoundByRequest = !IsWebSocket && FindRequestTimeout() <= duration;
        if (isBoundByRequest || duration == TimeSpan.MaxValue)
        {
            return null;
        }

        string argument = $"\"{limit.PolicyName}\"";
        string conventionArgument = argument;
        if (limit.Timeout is { } timeout)
        {
            argument = $"{(long)timeout.TotalMilliseconds}";
            conventionArgument = $"TimeSpan.FromMilliseconds({argument})";
        }

        string remedy = IsWebSocket
            ? $"A timeout does not end the calls of a WebSocket, so {KeepOff}"
            : $"Call WithRequestTimeout({conventionArgument}) on the mapping, or {KeepOff}";
        return new LostLimit($"[RequestTimeout({argument})]", remedy);
    }

    /// <summary>How long a request to the mapping may take, in the terms of <see cref="DurationOf"/>.</summary>
    private TimeSpan? FindRequestTimeout()
    {
        if (conventions.GetMetadata<DisableRequestTimeoutAttribute>() is not null)
        {
            return TimeSpan.MaxValue;
        }

        if (conventions.GetMetadata<RequestTimeoutPolicy>() is { } policy)
        {
            return ToComparable(policy.Timeout);
        }

        if (conventions.GetMetadata<RequestTimeoutAttribute>() is { } attribute)
        {
            return DurationOf(attribute);
        }

        return ToComparable(timeouts.DefaultPolicy?.Timeout);
    }

    /// <summary>
    /// Gives <see cref="TimeSpan.MaxValue"/> for a timeout that never ends, and null for a policy that the application
    /// lacks.
    /// </summary>
    private TimeSpan? DurationOf(RequestTimeoutAttribute attribute)
    {
        if (attribute.PolicyName is not { } name)
        {
            return ToComparable(attribute.Timeout);
        }

        return timeouts.Policies.TryGetValue(name, out RequestTimeoutPolicy? policy)
            ? ToComparable(policy.Timeout)
            : null;
    }

    // The framework spells "never" as null or as a negative time, and neither compares as longer than other times.
    private static TimeSpan ToComparable(TimeSpan? timeout) =>
        timeout is null || timeout == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : timeout.Value;

    private static string? RatePolicyOf(EndpointMetadataCollection metadata)
    {
        bool isDisabled = metadata.GetMetadata<DisableRateLimitingAttribute>() is not null;
        return isDisabled ? null : metadata.GetMetadata<EnableRateLimitingAttribute>()?.PolicyName;
    }

    private static string WrittenName(Type attribute)
    {
        const string Suffix = nameof(Attribute);
        string name = attribute.Name;
        return name.EndsWith(Suffix, StringComparison.Ordinal) ? name[..^Suffix.Length] : name;
    }
}
