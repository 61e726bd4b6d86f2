using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>The actions that a dispatcher offers to remote callers. Transports see no generic type past this.</summary>
internal sealed class SchemaServer
{
    private readonly string _schema;
    private readonly Utf8Table<ServedAction> _byName;

    private SchemaServer(string schema, ServedAction[] actions, ILogger logger)
    {
        _schema = schema;
        _byName = new(actions.Select(action => (Encoding.UTF8.GetBytes(action.Action.Name), action)));
        Actions = actions;
        Logger = logger;
    }

    /// <summary>All but those that are kept in process.</summary>
    public IReadOnlyList<ServedAction> Actions { get; }

    public ILogger Logger { get; }

    public static SchemaServer For<TSchema>(Dispatcher<TSchema> dispatcher, JsonSettings settings, ILogger? logger)
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(dispatcher);
        dispatcher = dispatcher.AfterReading();
        logger ??= dispatcher.Router.Container.Root.GetService<ILoggerFactory>()?.CreateLogger(Telemetry.Name)
            ?? TransportLog.StandardError;
        JsonContract contract = settings.ContractOf<TSchema>();
        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        return new(
            schema.Name,
            [.. schema.Actions.Where(key => !key.IsInProcess).Select(key => key.Serve(dispatcher, contract, logger))],
            logger
        );
    }

    public static Dispatcher<TSchema> Registered<TSchema>(IServiceProvider services)
        where TSchema : ISchema<TSchema> =>
        services.GetService<Dispatcher<TSchema>>()
        ?? throw new InvalidOperationException(
            $"No dispatcher for {typeof(TSchema).Name} is registered. Call services.Add{typeof(TSchema).Name}(...) first."
        );

    public ServedAction? Find(ReadOnlySpan<byte> name) => _byName.Find(name);

    public UnknownActionException Unknown(string name) =>
        new(_schema, [.. Actions.Select(served => served.Action)], name);
}
