using Keyway.CompilerServices;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>
/// Makes the <see cref="ActionRunner"/> for a key. The kinds of action differ only in what happens to the result: an
/// ordinary result is written as JSON at once, and a stream or an <c>IResult</c> is handed to the transport.
/// </summary>
internal sealed class ActionRunnerFactory<TSchema>(
    Dispatcher<TSchema> dispatcher,
    bool skipDestination,
    CallerJudge judge,
    JsonContract contract,
    ILogger logger
) : IKeyVisitor<TSchema, ActionRunner>
    where TSchema : ISchema<TSchema>
{
    public ActionRunner Visit<TContent, TResult>(Key<TSchema, TContent, TResult> key)
    {
        var served = new ServedAction(key, contract, logger);
        var codec = new ResultCodec<TResult>(key, contract);
        return new ActionRunner<TSchema, TContent, TResult>(
            served,
            key,
            dispatcher,
            skipDestination,
            judge,
            ChooseDelivery()
        );

        Func<TResult, AdmittedCall, CallOutcome> ChooseDelivery()
        {
            if (served.ReturnsHttpResult)
            {
                return HandOver;
            }

            // As JSON, MVC's Unauthorized() would look like a success.
            if (HttpResultTypes.IsOfMvc(typeof(TResult)))
            {
                return (_, _) =>
                    throw new InvalidOperationException(
                        $"{key} returns a result of MVC. Return a value or an IResult instead."
                    );
            }

            // As in a minimal API, only a result that is declared as object may turn out to be an IResult.
            return typeof(TResult) == typeof(object) ? HandOverOrWrite : WriteResult;
        }

        CallOutcome HandOverOrWrite(TResult result, AdmittedCall call) =>
            HttpResultTypes.IsInstance(result) ? HandOver(result, call) : WriteResult(result, call);

        CallOutcome HandOver(TResult result, AdmittedCall call) => HttpResultDelivery.Deliver(result, key, call.Caller);

        CallOutcome WriteResult(TResult result, AdmittedCall call)
        {
            codec.Write(call.Output!, result);
            return CallOutcome.Succeeded;
        }
    }

    public ActionRunner VisitStream<TContent, TItem>(StreamKey<TSchema, TContent, TItem> key)
    {
        var served = new ServedAction(key, contract, logger);
        var codec = new ResultCodec<TItem>(key, contract);
        return new ActionRunner<TSchema, TContent, IAsyncEnumerable<TItem>>(
            served,
            key,
            dispatcher,
            skipDestination,
            judge,
            OpenStream
        );

        CallOutcome OpenStream(IAsyncEnumerable<TItem> result, AdmittedCall call)
        {
            IAsyncEnumerator<TItem> items = result.GetAsyncEnumerator(call.CancellationToken);
            return CallOutcome.Streaming(new ServedStream<TItem>(items, codec, served, call));
        }
    }
}
