using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Keyway.AspNetCore;

/// <summary>The endpoint of one action. </summary>
internal sealed class ActionEndpoint(
    Gate gate,
    ServedAction action,
    HttpBinding binding,
    int maxSize,
    CancellationToken stopping
)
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
        Admission admission = await gate.AdmitAsync(action, new RouteCaller(context)).ConfigureAwait(false);
        if (admission.Refusal is { } refusal)
        {
            await Responses.WriteProblemAsync(context, refusal, action.Action).ConfigureAwait(false);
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
        CallOutcome outcome =
            _reader is not null
            && await _reader.ReadAsync(context.Request, body.Memory, content!).ConfigureAwait(false) is { } misfit
                ? CallOutcome.Failed(misfit)
                : await admission
                    .RunAsync(
                        (content ?? body).Span,
                        contentPointer: "",
                        result,
                        streaming?.Source.Token ?? context.RequestAborted
                    )
                    .ConfigureAwait(false);
        if (outcome.Error is { Kind: ErrorKind.InvalidContent } invalid && _reader is not null)
        {
            outcome = CallOutcome.Failed(_reader.Locate(invalid));
        }

        await (
            outcome is { Error: null, Stream: null } && !_isJsonResult
                ? SuccessWriter.WriteAsync(context, result, binding.Successes, action)
                : Responses.WriteAsync(context, outcome, result, action.Action, binding.Route.Status)
        ).ConfigureAwait(false);
    }
}
