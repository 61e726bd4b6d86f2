using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using Keyway.Transports;

namespace Keyway;

/// <summary>A call that a user's transport has received.</summary>
/// <param name="Name">The action's name, as the caller sent it.</param>
/// <param name="Content">The content's JSON.</param>
/// <param name="ContentPointer">Where the content stood in its message, as a JSON Pointer.</param>
/// <param name="Caller">Who sent the call.</param>
internal sealed record BufferedCall(
    string Name,
    ReadOnlyMemory<byte> Content,
    string ContentPointer,
    CallerSource Caller
);

/// <summary>
/// Takes the calls of a user's transport through the <see cref="Gate"/>, for <see cref="Gate{TSchema}"/>. Its replies
/// own their bytes and hold nothing that must be disposed, so that a transport cannot leak or misuse a pooled buffer.
/// </summary>
internal sealed class BufferedCalls(Gate gate, string transportName)
{
    public async ValueTask<CallReply> ServeAsync(BufferedCall call, CancellationToken cancellationToken)
    {
        RemoteCaller caller = gate.CallerWith(call.Caller.User, call.Caller.Headers);
        if (gate.Find(Encoding.UTF8.GetBytes(call.Name)) is not { } served)
        {
            UnknownActionException unknown = await gate.UnknownActionAsync(call.Name, caller).ConfigureAwait(false);
            return CallReply.From(new WireError(ErrorKind.UnknownAction, unknown.Message));
        }

        if (served.IsStream)
        {
            // The stream opens only when it is enumerated, so a stream that is never read holds no scope. The transport
            // may have reused the content's bytes by then, so they are copied.
            BufferedCall copy = call with { Content = call.Content.ToArray() };
            return CallReply.Stream(StreamAsync(served, copy, caller, cancellationToken));
        }

        using ServerMeasurement? measurement = StartMeasuring(served, caller);
        using var result = PooledBuffer.Take();
        CallOutcome outcome = await RunAsync(served, call, caller, result, cancellationToken).ConfigureAwait(false);
        return outcome.Error is { } error ? Fail(measurement, error) : CallReply.Result(result.Span.ToArray());
    }

    // The compiler joins the call's token with the one that the enumerator is given.
    private async IAsyncEnumerable<CallReply> StreamAsync(
        ServedAction served,
        BufferedCall call,
        RemoteCaller caller,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        using ServerMeasurement? measurement = StartMeasuring(served, caller);
        using var item = PooledBuffer.Take();
        CallOutcome outcome = await RunAsync(served, call, caller, item, cancellationToken).ConfigureAwait(false);
        if (outcome.Stream is not { } stream)
        {
            yield return Fail(measurement, outcome.Error!);
            yield break;
        }

        await using (stream.ConfigureAwait(false))
        {
            while (await stream.WriteNextAsync(item).ConfigureAwait(false))
            {
                yield return CallReply.Result(item.Span.ToArray());
                item.Truncate(0);

                // After a yield, the consumer's activity is the current one. Make the call's span current again.
                Activity.Current = measurement?.Span ?? Activity.Current;
            }
        }

        if (stream.Error is { } error)
        {
            yield return Fail(measurement, error);
        }
    }

    private async ValueTask<CallOutcome> RunAsync(
        ServedAction served,
        BufferedCall call,
        RemoteCaller caller,
        PooledBuffer output,
        CancellationToken cancellationToken
    )
    {
        Admission admission = await gate.AdmitAsync(served, caller).ConfigureAwait(false);
        return await admission
            .RunAsync(call.Content.Span, call.ContentPointer, output, cancellationToken)
            .ConfigureAwait(false);
    }

    private ServerMeasurement? StartMeasuring(ServedAction served, RemoteCaller caller)
    {
        string? traceParent = caller.Headers.GetValueOrDefault("traceparent");
        string? traceState = caller.Headers.GetValueOrDefault("tracestate");
        return ServerMeasurement.Start(served.Action, transportName, traceParent, traceState);
    }

    private static CallReply Fail(ServerMeasurement? measurement, WireError error)
    {
        measurement?.MarkFailed(error);
        return CallReply.From(error);
    }
}
