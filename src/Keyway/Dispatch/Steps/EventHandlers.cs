using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Keyway;

/// <summary>Calls every subscriber of an event, whatever the others do.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class EventHandlers<TSchema, TContent, TResult>(Key<TSchema, TContent, TResult> key, object[]? known, bool isShared)
    where TSchema : ISchema<TSchema>
{
    private object[]? _shared = known;

    public ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        object[] subscribers = _shared ?? Resolve(call.Services);
        int index = 0;
        ValueTask<TResult> pending;
        try
        {
            for (; ; index++)
            {
                if (index == subscribers.Length)
                {
                    return default;
                }

                pending = key.Invoke(subscribers[index], call.Content, call.CancellationToken);
                if (!pending.IsCompletedSuccessfully)
                {
                    break;
                }
            }
        }
        catch (Exception error)
        {
            pending = ValueTask.FromException<TResult>(error);
        }

        return FinishAsync(pending, subscribers, index + 1, call.Content, call.CancellationToken);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private object[] Resolve(IServiceProvider services)
    {
        object[] subscribers = Container.GetAll(services, key.Subscribers!);
        return isShared ? _shared = subscribers : subscribers;
    }

    [DebuggerNonUserCode]
    private async ValueTask<TResult> FinishAsync(ValueTask<TResult> first, object[] subscribers, int next, TContent content, CancellationToken cancellationToken)
    {
        // Lazy for subscribers in order; listing it starts them all.
        IEnumerable<Task<TResult>> runs = subscribers.Skip(next).Select(subscriber => StartAsync(subscriber, content, cancellationToken)).Prepend(first.AsTask());
        List<Exception> errors = [];
        foreach (Task<TResult> run in key.IsConcurrent ? runs.ToList() : runs)
        {
            try
            {
                await run.ConfigureAwait(false);
            }
            catch (Exception error)
            {
                errors.Add(error);
            }
        }

        if (errors.Count > 1 && !(cancellationToken.IsCancellationRequested && errors.TrueForAll(error => error is OperationCanceledException)))
        {
            throw new AggregateException($"{errors.Count} subscribers of {key} failed.", errors);
        }

        if (errors.Count > 0)
        {
            ExceptionDispatchInfo.Throw(errors[0]);
        }

        return default!;
    }

    [DebuggerNonUserCode]
    private async Task<TResult> StartAsync(object subscriber, TContent content, CancellationToken cancellationToken) =>
        await key.Invoke(subscriber, content, cancellationToken).ConfigureAwait(false);
}
