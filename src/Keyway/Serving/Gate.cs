using System.Runtime.CompilerServices;
using System.Security.Claims;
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
    // How many similar names are tried for a suggestion. Each costs one check of the caller.
    private const int MostSuggestionsTried = 3;

    private readonly CallerJudge _judge;
    private readonly ICallerAuthorizer? _authorizer;
    private readonly string _schemaName;
    private readonly Utf8Table<ServedAction> _actionsByName;

    // By action index. An action that is not served has no runner.
    private readonly ActionRunner?[] _runners;

    private Gate(
        string schemaName,
        ActionRunner?[] runners,
        CallerJudge judge,
        ICallerAuthorizer? authorizer,
        ILogger logger
    )
    {
        _judge = judge;
        _authorizer = authorizer;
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

    /// <summary>
    /// Creates the gate to a dispatcher's actions. Those marked [InProcess] or ClientOnly are left out.
    /// </summary>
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
        if (dispatcher.OverridesCaller)
        {
            throw new ArgumentException(
                "A dispatcher from WithCaller or WithHeader cannot be served, because each call from outside has its "
                    + "own caller. Serve the dispatcher that it was made from.",
                nameof(dispatcher)
            );
        }

        Router<TSchema> router = dispatcher.Router;
        logger ??= DefaultLogger(router.Container.Root);
        bool skipDestination = share is not null && share.IsDestinationOf(router);
        JsonContract contract = settings.ContractOf<TSchema>();
        var judge = new CallerJudge(contract, logger);
        var factory = new ActionRunnerFactory<TSchema>(dispatcher, skipDestination, judge, contract, logger);

        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        var runners = new ActionRunner?[schema.Count];
        foreach (Key<TSchema> key in schema.Actions)
        {
            bool isServed = key.IsServed && (share is null || share.Includes(key, router));
            if (isServed)
            {
                runners[key.Index] = key.Accept(factory);
            }
        }

        var authorizer = router.Container.Root.GetService<ICallerAuthorizer>();
        return new Gate(schema.Name, runners, judge, authorizer, logger);
    }

    /// <summary>Finds an action by its name in UTF-8. Gives null if callers from outside have no such action.</summary>
    public ServedAction? Find(ReadOnlySpan<byte> name) => _actionsByName.Find(name);

    /// <summary>Whether this gate leads to an action, which may be one of any schema.</summary>
    public bool Serves(ActionInfo action) => _runners.ElementAtOrDefault(action.Index)?.Served.Action == action;

    /// <summary>The caller of a call that came with no HTTP request.</summary>
    /// <param name="user">The user, if the transport has proved who that is.</param>
    /// <param name="headers">The headers that came with the call.</param>
    public RemoteCaller CallerWith(ClaimsPrincipal? user, IReadOnlyDictionary<string, string> headers)
    {
        // With nothing to check and nothing to show the handler, all such calls can share one caller.
        if (user is null && headers.Count == 0 && _authorizer is null)
        {
            return RemoteCaller.Unknown;
        }

        return new MessageCaller(user, headers, _authorizer);
    }

    /// <summary>
    /// The error for a name that <see cref="Find"/> did not find. It suggests a similar name only if this caller could
    /// call that action, so that nobody learns of an action by guessing near it.
    /// </summary>
    public async ValueTask<UnknownActionException> UnknownActionAsync(string name, RemoteCaller caller)
    {
        List<ActionInfo> candidates = [.. Actions.Select(served => served.Action)];
        for (int tried = 0; tried < MostSuggestionsTried; tried++)
        {
            string? nearestName = NearestName.Find(name, candidates);
            if (candidates.Find(action => action.Name == nearestName) is not { } nearest)
            {
                break;
            }

            if (await _judge.RefusalOfOtherAsync(nearest, caller).ConfigureAwait(false) is null)
            {
                return new UnknownActionException(_schemaName, [nearest], name);
            }

            candidates.Remove(nearest);
        }

        return new UnknownActionException(_schemaName, actions: [], name);
    }

    /// <summary>
    /// Decides whether a caller may call an action. It throws only if the authorization is cancelled.
    /// </summary>
    public ValueTask<Admission> AdmitAsync(ServedAction action, RemoteCaller caller)
    {
        ValueTask<Judgement> judgement = _judge.JudgeCallAsync(action, caller);
        if (judgement.IsCompletedSuccessfully)
        {
            return new(ToAdmission(action, caller, judgement.Result));
        }

        return ToAdmissionAsync(action, caller, judgement);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Admission> ToAdmissionAsync(
        ServedAction action,
        RemoteCaller caller,
        ValueTask<Judgement> judgement
    )
    {
        return ToAdmission(action, caller, await judgement.ConfigureAwait(false));
    }

    private Admission ToAdmission(ServedAction action, RemoteCaller caller, Judgement judgement)
    {
        if (judgement.Refusal is { } refusal)
        {
            return Admission.Refused(refusal);
        }

        if (action.ReturnsHttpResult && !caller.ExecutesHttpResults)
        {
            return Admission.Refused(HttpResultDelivery.RefusalBeforeHandler(action.Action));
        }

        if (action.IsAboutStreamedFile && caller.Files is null)
        {
            return Admission.Refused(HttpResultDelivery.Refusal(StreamedFileJson.WhereStreamsTravel));
        }

        return Admission.Granted(_runners[action.Action.Index]!, caller, judgement.Expiry);
    }

    private static ILogger DefaultLogger(IServiceProvider services) =>
        services.GetService<ILoggerFactory>()?.CreateLogger(Telemetry.Name) ?? TransportLog.StandardError;
}
