using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>How a served call ended: with an error, with an open stream, or with neither and its result in the output.</summary>
internal readonly record struct Served(WireError? Error, ServedStream? Stream = null);

/// <summary>The one step that every transport shares: bytes, content, middleware, handler, bytes. It never throws.</summary>
internal abstract class ServedAction(ActionInfo action, JsonContract contract, ILogger logger)
{
    public ActionInfo Action => action;

    public JsonContract Contract => contract;

    /// <summary>The serializer's view of the content, for transports that put it together from parts.</summary>
    public JsonTypeInfo? ContentInfo => field ??= contract.ContentInfo(action);

    /// <summary>False once a call has shown that the action uses no scoped service. One that does, and is passed no scope, gets its own.</summary>
    public bool MayNeedScope { get; protected set; } = true;

    /// <summary>Runs a call. The content is read before this returns, and may be any bytes. With no output, the result is dropped.</summary>
    public abstract ValueTask<Served> ServeAsync(
        ReadOnlySpan<byte> content,
        string pointer,
        PooledBuffer? output,
        IServiceProvider? scope,
        CancellationToken cancellationToken
    );

    /// <summary>What the caller may know of an exception. Anything else is logged.</summary>
    public WireError Explain(Exception exception, CancellationToken cancellationToken)
    {
        if (exception is OperationCanceledException && cancellationToken.IsCancellationRequested)
        {
            return WireError.Cancelled;
        }

        try
        {
            if (WireError.From(exception, action, contract) is { } error)
            {
                if (
                    error is { Kind: ErrorKind.Failure, Details: null }
                    && ((FailureException)exception).DetailsType is { } details
                )
                {
                    logger.DetailsDropped(action.Name, ErrorText.Tame(error.Code!), TypeNames.Of(details));
                }

                return error;
            }
        }
        catch (Exception unserializable)
        {
            exception = new AggregateException(exception, unserializable);
        }

        logger.HandlerFailed(exception, action.Name);
        return WireError.Unexpected with { Cause = exception };
    }

    /// <summary>The answer is settled by now, so a fault in cleaning up is only logged.</summary>
    public async ValueTask DisposeQuietlyAsync(IAsyncDisposable? resource)
    {
        try
        {
            await (resource?.DisposeAsync() ?? default).ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            logger.HandlerFailed(exception, action.Name);
        }
    }
}

[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ServedAction<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    Dispatcher<TSchema> dispatcher,
    JsonContract contract,
    ILogger logger
) : ServedAction(key, contract, logger)
    where TSchema : ISchema<TSchema>
{
    private readonly ResultCodec<TResult> _result = key.CreateResultCodec(contract);

    // Made in a call, so that missing metadata fails that call and not the server.
    private ContentCodec<TContent> Content => field ??= new(key, Contract);

    public override ValueTask<Served> ServeAsync(
        ReadOnlySpan<byte> content,
        string pointer,
        PooledBuffer? output,
        IServiceProvider? scope,
        CancellationToken cancellationToken
    )
    {
        try
        {
            if (Content.ReadUnchecked(content, pointer, out TContent value) is { } invalid)
            {
                return new(
                    new Served(
                        invalid is InvalidContentException
                            ? Explain(invalid, default)
                            : new(ErrorKind.InvalidMessage, invalid.Message)
                    )
                );
            }

            bool needsScope = dispatcher.IsRoot && dispatcher.Router.RouteOf(key).NeedsScope;
            if (MayNeedScope != needsScope)
            {
                MayNeedScope = needsScope;
            }

            if (scope is null && needsScope)
            {
                return ServeInOwnScopeAsync(value, output, cancellationToken);
            }

            ValueTask<TResult> result = (needsScope ? dispatcher.Router.In(scope!) : dispatcher).SendAsync(
                key,
                value,
                cancellationToken
            );
            return result.IsCompletedSuccessfully
                ? new(Finish(result.Result, output, cancellationToken))
                : FinishAsync(result, output, cancellationToken);
        }
        catch (Exception exception)
        {
            return new(new Served(Explain(exception, cancellationToken)));
        }
    }

    private Served Finish(TResult result, PooledBuffer? output, CancellationToken cancellationToken) =>
        new(null, output is null ? null : _result.Write(output, result, this, cancellationToken));

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Served> FinishAsync(
        ValueTask<TResult> result,
        PooledBuffer? output,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return Finish(await result.ConfigureAwait(false), output, cancellationToken);
        }
        catch (Exception exception)
        {
            return new(Explain(exception, cancellationToken));
        }
    }

    // The scope outlasts the writing of the result, which may be a query that has not run yet.
    private async ValueTask<Served> ServeInOwnScopeAsync(
        TContent content,
        PooledBuffer? output,
        CancellationToken cancellationToken
    )
    {
        IAsyncDisposable? owned = null;
        Served served;
        try
        {
            AsyncServiceScope scope = dispatcher.Router.Container.CreateScope();
            owned = scope;
            served = await FinishAsync(
                    dispatcher.Router.In(scope.ServiceProvider).SendAsync(key, content, cancellationToken),
                    output,
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            served = new(Explain(exception, cancellationToken));
        }

        served.Stream?.Scope = owned;
        await DisposeQuietlyAsync(served.Stream is null ? owned : null).ConfigureAwait(false);
        return served;
    }
}
