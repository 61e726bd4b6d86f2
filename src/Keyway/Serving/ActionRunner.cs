using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>A call that the gate has let in.</summary>
/// <param name="Caller">Who sent the call.</param>
/// <param name="Output">Gets the result's JSON. If it is null, the result is dropped.</param>
/// <param name="CancellationToken">The token for the handler.</param>
internal readonly record struct AdmittedCall(
    RemoteCaller Caller,
    PooledBuffer? Output,
    CancellationToken CancellationToken
);

/// <summary>
/// Runs the admitted calls of one action: from bytes to the content, through the middleware and the handler, and back
/// to bytes. This base class hides the action's type arguments from the <see cref="Gate"/>.
/// </summary>
internal abstract class ActionRunner(ServedAction served)
{
    public ServedAction Served => served;

    /// <summary>Runs one call. It never throws, and it has read the content when it returns.</summary>
    public abstract ValueTask<CallOutcome> RunAsync(ReadOnlySpan<byte> json, string contentPointer, AdmittedCall call);
}

/// <summary>The runner of an action with these types of content and result.</summary>
/// <param name="served">The action.</param>
/// <param name="key">The action's key.</param>
/// <param name="dispatcher">The dispatcher that is served.</param>
/// <param name="skipDestination">Whether calls must be handled here, even if the dispatcher has a destination.</param>
/// <param name="judge">Judges the messages that a content carries.</param>
/// <param name="deliver">Writes the handler's result to the call's output, or opens the result as a stream.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ActionRunner<TSchema, TContent, TResult>(
    ServedAction served,
    Key<TSchema, TContent, TResult> key,
    Dispatcher<TSchema> dispatcher,
    bool skipDestination,
    CallerJudge judge,
    Func<TResult, AdmittedCall, CallOutcome> deliver
) : ActionRunner(served)
    where TSchema : ISchema<TSchema>
{
    // These two are made during the first call, so that a fault in one action fails its calls and not the server.
    private ContentCodec<TContent> ContentCodec => field ??= new(key, Served.Contract);

    private Chain<TContent, TResult> Chain =>
        field ??= dispatcher.Router.OutsideChainOf(
            key,
            skipDestination,
            new HandlerInspector(key, Served.Logger).Inspect
        );

    public override ValueTask<CallOutcome> RunAsync(ReadOnlySpan<byte> json, string contentPointer, AdmittedCall call)
    {
        try
        {
            ReadContent read = call.Caller.Files is { } files
                ? ReadWithFiles(json, contentPointer, files)
                : Read(json, contentPointer);
            return read.CarriedActions is null ? RunIfReadableAsync(read, call) : JudgeCarriedAndRunAsync(read, call);
        }
        catch (Exception exception)
        {
            return new(Fail(exception, call));
        }
    }

    private ReadContent ReadWithFiles(ReadOnlySpan<byte> json, string contentPointer, AttachedFiles files)
    {
        using AttachedFiles.Use current = files.MakeCurrent();
        return Read(json, contentPointer);
    }

    private ReadContent Read(ReadOnlySpan<byte> json, string contentPointer)
    {
        ContentCodec<TContent> codec = ContentCodec;
        TContent content;
        InvalidMessageException? error;
        HashSet<ActionInfo>? carriedActions;

        // A content may carry messages, such as a batch of calls for the handler to send on. Their actions are noted
        // while the content is deserialized, so that the caller can be checked against those actions too.
        var watch = CarriedMessages.Watch();
        try
        {
            error = codec.ReadUnchecked(json, contentPointer, out content);
        }
        finally
        {
            carriedActions = watch.Stop();
        }

        return new ReadContent(content, error, carriedActions);
    }

    // The carried messages are judged before any fault in the content is reported. Otherwise the fault's text could
    // describe the content of an action that this caller may not call.
    private async ValueTask<CallOutcome> JudgeCarriedAndRunAsync(ReadContent read, AdmittedCall call)
    {
        try
        {
            WireError? refusal = await judge
                .RefusalOfCarriedAsync(read.CarriedActions!, call.Caller)
                .ConfigureAwait(false);
            if (refusal is not null)
            {
                return CallOutcome.Failed(refusal);
            }

            return await RunIfReadableAsync(read, call).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            return Fail(exception, call);
        }
    }

    private ValueTask<CallOutcome> RunIfReadableAsync(ReadContent read, AdmittedCall call)
    {
        if (read.Error is not null)
        {
            return new(CallOutcome.Failed(ExplainUnreadable(read.Error)));
        }

        return RunInScopeAsync(read.Content, call);
    }

    private ValueTask<CallOutcome> RunInScopeAsync(TContent content, AdmittedCall call)
    {
        // A dispatcher that was taken from a scope runs all its calls in that scope.
        bool needsScope = dispatcher.IsRoot && Chain.MayUseServices;
        if (!needsScope)
        {
            return RunChainAsync(content, dispatcher.Services, call);
        }

        if (call.Caller.Scope is { } callersScope)
        {
            return RunChainAsync(content, callersScope, call);
        }

        return RunInNewScopeAsync(content, call);
    }

    // The scope stays open while the result is written, because the result may be a query that has not run yet.
    private async ValueTask<CallOutcome> RunInNewScopeAsync(TContent content, AdmittedCall call)
    {
        IAsyncDisposable? openScope = null;
        CallOutcome outcome;
        try
        {
            AsyncServiceScope scope = dispatcher.Router.Container.CreateScope();
            openScope = scope;
            outcome = await RunChainAsync(content, scope.ServiceProvider, call).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            outcome = Fail(exception, call);
        }

        if (outcome.Stream is { } stream)
        {
            // The stream closes the scope when the transport disposes the stream.
            stream.Scope = openScope;
        }
        else
        {
            await Served.DisposeQuietlyAsync(openScope).ConfigureAwait(false);
        }

        return outcome;
    }

    private ValueTask<CallOutcome> RunChainAsync(TContent content, IServiceProvider services, AdmittedCall call)
    {
        ValueTask<TResult> result = Chain.First.RunAsync(content, services, call.CancellationToken);
        if (result.IsCompletedSuccessfully)
        {
            return new(Finish(result.Result, call));
        }

        return FinishAsync(result, call);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<CallOutcome> FinishAsync(ValueTask<TResult> result, AdmittedCall call)
    {
        try
        {
            return Finish(await result.ConfigureAwait(false), call);
        }
        catch (Exception exception)
        {
            return Fail(exception, call);
        }
    }

    private CallOutcome Finish(TResult result, AdmittedCall call)
    {
        if (call.Output is null)
        {
            return CallOutcome.Succeeded;
        }

        if (call.Caller.Files is not { } files)
        {
            return deliver(result, call);
        }

        using AttachedFiles.Use current = files.MakeCurrent();
        return deliver(result, call);
    }

    private CallOutcome Fail(Exception exception, AdmittedCall call)
    {
        WireError error = call.Caller.LogsCrashes
            ? Served.ExplainWithoutLogging(exception, call.CancellationToken)
            : Served.Explain(exception, call.CancellationToken);
        return CallOutcome.Failed(error);
    }

    private WireError ExplainUnreadable(InvalidMessageException unreadable)
    {
        if (unreadable is InvalidContentException)
        {
            return Served.Explain(unreadable, CancellationToken.None);
        }

        // Explain would report this exception as unexpected, but here the sender's own bytes are at fault.
        return new WireError(ErrorKind.InvalidMessage, unreadable.Message);
    }

    /// <summary>What reading a content gave.</summary>
    /// <param name="Content">The content, if there is no error.</param>
    /// <param name="Error">Why the bytes are not the action's content, or null.</param>
    /// <param name="CarriedActions">The actions of the messages inside the content, or null if it has none.</param>
    private readonly record struct ReadContent(
        TContent Content,
        InvalidMessageException? Error,
        HashSet<ActionInfo>? CarriedActions
    );
}
