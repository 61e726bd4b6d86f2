using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>
/// The one place where a call from outside is let in or refused. Every transport serves a call in three steps:
/// <list type="number">
/// <item><see cref="Find"/> tells whether the action exists for callers from outside.</item>
/// <item><see cref="AdmitAsync"/> tells whether this caller may call it.</item>
/// <item><see cref="Admission.RunAsync"/> runs the call, in the right scope.</item>
/// </list>
/// A transport has no other way to a handler. An action is guarded if it has an attribute such as [Authorize].
/// Such an action runs only if a check has allowed its caller, so a transport that makes no checks cannot run it.
/// </summary>
internal sealed class Gate
{
    private static readonly WireError CannotAuthorize = WireError.Refused(
        RefusalReason.Forbidden,
        "The action needs authorization, which this transport cannot check."
    );

    private readonly string _schemaName;
    private readonly Utf8Table<ServedAction> _actionsByName;

    // By action index. An action that is not served has no runner.
    private readonly ActionRunner?[] _runners;

    private Gate(string schemaName, ActionRunner?[] runners, ILogger logger)
    {
        _schemaName = schemaName;
        _runners = runners;
        Logger = logger;
        Actions = [.. runners.OfType<ActionRunner>().Select(runner => runner.Served)];
        _actionsByName = new(Actions.Select(served => (Encoding.UTF8.GetBytes(served.Action.Name), served)));
    }

    /// <summary>The actions that exist for callers from outside.</summary>
    public IReadOnlyList<ServedAction> Actions { get; }

    /// <summary>Gets what callers may not be told, such as unexpected exceptions.</summary>
    public ILogger Logger { get; }

    /// <summary>Creates the gate to a dispatcher's actions. Those marked [InProcess] are always left out.</summary>
    /// <param name="dispatcher">Has the middleware and the handlers.</param>
    /// <param name="settings">The JSON options and limits.</param>
    /// <param name="logger">By default the container's logger, or else standard error.</param>
    /// <param name="share">For a worker that serves only a part of the schema: which part.</param>
    public static Gate For<TSchema>(
        Dispatcher<TSchema> dispatcher,
        JsonSettings settings,
        ILogger? logger = null,
        WorkerShare? share = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(dispatcher);
        Router<TSchema> router = dispatcher.Router;
        logger ??= DefaultLogger(router.Container.Root);
        bool skipDestination = share is not null && share.IsDestinationOf(router);
        var factory = new ActionRunnerFactory<TSchema>(
            dispatcher,
            skipDestination,
            settings.ContractOf<TSchema>(),
            logger
        );

        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        var runners = new ActionRunner?[schema.Count];
        foreach (Key<TSchema> key in schema.Actions)
        {
            bool isServed = !key.IsInProcess && (share is null || share.Includes(key, router));
            if (isServed)
            {
                runners[key.Index] = key.Accept(factory);
            }
        }

        return new Gate(schema.Name, runners, logger);
    }

    /// <summary>Finds an action by its name in UTF-8. Gives null if callers from outside have no such action.</summary>
    public ServedAction? Find(ReadOnlySpan<byte> name) => _actionsByName.Find(name);

    /// <summary>The error for a name that <see cref="Find"/> did not find. It may suggest a similar name.</summary>
    public UnknownActionException UnknownAction(string name) =>
        new(_schemaName, [.. Actions.Select(served => served.Action)], name);

    /// <summary>
    /// Decides whether a caller may call an action. It throws only if the authorization is cancelled.
    /// </summary>
    public ValueTask<Admission> AdmitAsync(ServedAction action, RemoteCaller caller)
    {
        ValueTask<Verdict> verdict;
        try
        {
            verdict = caller.AuthorizeAsync(action);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return new(RefuseAfterFailedCheck(action, exception));
        }

        // Most verdicts are there at once, and then no async method has to run.
        if (verdict.IsCompletedSuccessfully)
        {
            return new(Decide(action, caller, verdict.Result));
        }

        return DecideAsync(action, caller, verdict);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Admission> DecideAsync(ServedAction action, RemoteCaller caller, ValueTask<Verdict> verdict)
    {
        try
        {
            return Decide(action, caller, await verdict.ConfigureAwait(false));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return RefuseAfterFailedCheck(action, exception);
        }
    }

    private Admission Decide(ServedAction action, RemoteCaller caller, Verdict verdict)
    {
        if (verdict.Expiry is { HasPassed: true })
        {
            return Refuse(CredentialExpiry.Refusal);
        }

        if (verdict.Refusal is { } refusal)
        {
            return Refuse(refusal);
        }

        if (action.IsGuarded && !verdict.IsAllowed)
        {
            return Refuse(CannotAuthorize);
        }

        return Admission.Granted(_runners[action.Action.Index]!, caller, verdict.Expiry);
    }

    private static Admission Refuse(WireError refusal) => Admission.Refused(refusal with { IsRefusedByGate = true });

    private Admission RefuseAfterFailedCheck(ServedAction action, Exception exception)
    {
        Logger.CheckFailed(exception, action.Action.Name);
        return Admission.Refused(WireError.Unexpected with { Cause = exception });
    }

    private static ILogger DefaultLogger(IServiceProvider services) =>
        services.GetService<ILoggerFactory>()?.CreateLogger(Telemetry.Name) ?? TransportLog.StandardError;
}
