using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Keyway.AspNetCore;

/// <summary>The endpoint of one action. ASP.NET Core's middleware has authorized the request by the action's attributes.</summary>
internal sealed class ActionEndpoint(ServedAction action, HttpBinding binding, int maxSize, CancellationToken stopping)
{
    private readonly RequestReader? _reader = binding.IsAllJson ? null : new(binding, action.Contract);
    private readonly bool _isStream = action.Action.ItemType is not null;
    private readonly bool _readsBody = binding.Body is not null || binding.Route.VerbHasBody;
    private readonly bool _isJsonResult =
        binding.Successes is [{ Field: null } only] && (only.Body ?? BodyFormat.Json) == BodyFormat.Json;

    public RoutePattern Pattern =>
        RoutePatternFactory.Pattern(
            binding.Route.Template,
            binding.Route.Segments.Select(segment =>
                RoutePatternFactory.Segment(
                    segment.Select(part =>
                        part.IsParameter
                            ? (RoutePatternPart)RoutePatternFactory.ParameterPart(part.Text)
                            : RoutePatternFactory.LiteralPart(part.Text)
                    )
                )
            )
        );

    public async Task HandleAsync(HttpContext context)
    {
        // A scheme may accept a token for some minutes past its expiry. A status, unlike an event, makes clients renew it.
        Expiry? expiry = _isStream ? await Credentials.ExpiryOnRouteAsync(context).ConfigureAwait(false) : null;
        if (expiry is { HasPassed: true })
        {
            await Responses.WriteProblemAsync(context, Expiry.Refusal, action.Action).ConfigureAwait(false);
            return;
        }

        using var body = PooledBuffer.Take();
        if (
            _readsBody
            && !await RequestBody
                .TryReadAsync(context, body, maxSize, binding.Body ?? BodyFormat.Json)
                .ConfigureAwait(false)
        )
        {
            return;
        }

        using PooledBuffer? content = _reader is null ? null : PooledBuffer.Take();
        using var result = PooledBuffer.Take();
        using StreamEnding? streaming = _isStream ? new(context, stopping) : null;
        Served served =
            _reader is not null
            && await _reader.ReadAsync(context.Request, body.Memory, content!).ConfigureAwait(false) is { } misfit
                ? new(misfit)
                : await action
                    .ServeAsync(
                        (content ?? body).Span,
                        pointer: "",
                        result,
                        ScopeOf(context, action),
                        streaming?.Source.Token ?? context.RequestAborted
                    )
                    .ConfigureAwait(false);
        served.Stream?.EndAt(expiry, streaming!.Source);
        if (served.Error is { Kind: ErrorKind.InvalidContent } invalid && _reader is not null)
        {
            served = new(_reader.Locate(invalid));
        }

        await (
            served is { Error: null, Stream: null } && !_isJsonResult
                ? SuccessWriter.WriteAsync(context, result, binding.Successes, action)
                : Responses.WriteAsync(context, served, result, action.Action, binding.Route.Status)
        ).ConfigureAwait(false);
    }

    /// <summary>The request's scope is made when it is first asked for, so a singleton handler does not ask.</summary>
    public static IServiceProvider? ScopeOf(HttpContext context, ServedAction action) =>
        action.MayNeedScope ? context.RequestServices : null;
}
