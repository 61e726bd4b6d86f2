using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>
/// An action that callers from outside can reach, as a transport's server sees it. It describes the action and
/// explains its errors. To run the action, a transport must go through the <see cref="Gate"/>.
/// </summary>
internal sealed class ServedAction(ActionInfo action, JsonContract contract, ILogger logger)
{
    private readonly Lazy<MisplacedGuard?> _misplacedGuard = new(
        () => MisplacedGuards.InsideValues(action, contract),
        LazyThreadSafetyMode.PublicationOnly
    );

    public ActionInfo Action => action;

    public JsonContract Contract => contract;

    /// <summary>Whether only an authorized caller may call the action.</summary>
    public bool IsGuarded { get; } = ActionGuards.Of(action).IsGuarded;

    /// <summary>
    /// A guard such as [Authorize] that stands inside the content, the result or a failure's details, where it cannot
    /// be enforced. Null if there is none. The search waits for the first call, because it loads the serializer's
    /// metadata for all those types.
    /// </summary>
    public MisplacedGuard? MisplacedGuard => _misplacedGuard.Value;

    public bool IsStream { get; } = action.ItemType is not null;

    /// <summary>Whether the declared result is an <c>IResult</c>, which only an HTTP route can execute.</summary>
    public bool ReturnsHttpResult { get; } = action.ReturnsHttpResult();

    /// <summary>Whether the content or the result is a streamed file, which only an HTTP route can carry.</summary>
    public bool IsAboutStreamedFile { get; } =
        StreamedFileJson.IsStreamed(action.ContentType, contract)
        || StreamedFileJson.IsStreamed(action.ResultType, contract);

    public ILogger Logger => logger;

    /// <summary>The serializer's metadata for the content, or null if the action takes none.</summary>
    public JsonTypeInfo? ContentInfo => field ??= contract.ContentInfo(action);

    /// <summary>
    /// Turns an exception into the error that the caller gets. If the caller may not see the exception, it is logged,
    /// and the caller learns only that something unexpected happened.
    /// </summary>
    public WireError Explain(Exception exception, CancellationToken cancellationToken)
    {
        WireError error = ExplainWithoutLogging(exception, cancellationToken);
        if (!error.AwaitsLogging)
        {
            return error;
        }

        logger.HandlerFailed(error.Cause!, action.Name);
        return error with { AwaitsLogging = false };
    }

    /// <summary>
    /// Does the same as <see cref="Explain"/>, but leaves an unexpected exception for the transport to log.
    /// </summary>
    public WireError ExplainWithoutLogging(Exception exception, CancellationToken cancellationToken)
    {
        if (exception is OperationCanceledException && cancellationToken.IsCancellationRequested)
        {
            return WireError.Cancelled;
        }

        WireError? error;
        try
        {
            error = WireError.From(exception, action, contract);
        }
        catch (Exception detailsNotSerializable)
        {
            return Unexpected(new AggregateException(exception, detailsNotSerializable));
        }

        if (error is null)
        {
            return Unexpected(exception);
        }

        if (exception is FailureException { DetailsType: { } thrownDetails } failure && error.Details is null)
        {
            logger.DetailsDropped(action.Name, ErrorText.Tame(failure.Code), TypeNames.Of(thrownDetails));
        }

        return error;
    }

    /// <summary>
    /// Disposes what a call held. The call's answer is settled by then, so an exception is only logged.
    /// </summary>
    public async ValueTask DisposeQuietlyAsync(IAsyncDisposable? resource)
    {
        if (resource is null)
        {
            return;
        }

        try
        {
            await resource.DisposeAsync().ConfigureAwait(false);
        }
        catch (Exception exception)
        {
            logger.HandlerFailed(exception, action.Name);
        }
    }

    private static WireError Unexpected(Exception exception) =>
        WireError.Unexpected with
        {
            Cause = exception,
            AwaitsLogging = true,
        };
}
