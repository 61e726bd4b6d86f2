using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Net.WebSockets;
using System.Security.Claims;
using Microsoft.Extensions.Logging;

namespace Keyway.JsonRpc;

/// <summary>
/// A JSON-RPC 2.0 connection. Each side may serve one schema and call others. The connection owns the streams or the
/// socket that it is given, and closes them when it ends.
/// </summary>
public sealed class JsonRpcConnection : IAsyncDisposable
{
    /// <summary>The transport's name in telemetry.</summary>
    internal const string SystemName = "jsonrpc";

    private static readonly JsonRpcOptions DefaultOptions = new();

    private readonly JsonRpcOptions _options;
    private readonly MessageChannel _channel;
    private readonly ConnectionCloser _closer;
    private readonly ConcurrentDictionary<Type, object> _dispatchersBySchema = [];
    private bool _isStarted;

    /// <summary>Creates a connection over a two-way stream, such as a network stream or a named pipe.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(Stream stream, JsonRpcOptions? options = null)
        : this(stream, stream, options) { }

    /// <summary>Creates a connection over two streams, such as standard input and output.</summary>
    /// <param name="input">What the peer sends.</param>
    /// <param name="output">What the peer gets.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(Stream input, Stream output, JsonRpcOptions? options = null)
        : this(options, PipeChannel.OverStreams(input, output, options ?? DefaultOptions)) { }

    /// <summary>Creates a connection over two pipes.</summary>
    /// <param name="input">What the peer sends.</param>
    /// <param name="output">What the peer gets.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(PipeReader input, PipeWriter output, JsonRpcOptions? options = null)
        : this(options, PipeChannel.OverPipes(input, output, ownedStreams: [], options ?? DefaultOptions)) { }

    /// <summary>Creates a connection over an open WebSocket.</summary>
    /// <param name="socket">The socket.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(WebSocket socket, JsonRpcOptions? options = null)
        : this(options, new WebSocketChannel(socket, (options ?? DefaultOptions).Json.MaxMessageSize)) { }

    private JsonRpcConnection(JsonRpcOptions? options, MessageChannel channel)
    {
        _options = options ?? DefaultOptions;
        _channel = channel;
        _closer = new ConnectionCloser(this, channel, _options);
        Logger = _options.Logger ?? TransportLog.StandardError;
        HeldCalls = new HeldCalls(this, _options);
        Inbox = new Inbox(_options, HeldCalls);
        Outbox = new Outbox(channel, _closer.CloseAfterFailure, _closer.Closed);
        Sender = new RpcCallSender(this, _options);
        Streams = new StreamTable(_options.MaxOpenStreams);
    }

    /// <summary>In a handler, the connection that its call came on; elsewhere <see langword="null"/>.</summary>
    public static JsonRpcConnection? Current => IncomingCall.Current?.Connection;

    /// <summary>
    /// Completes when the connection has closed. It fails with <see cref="TransportException"/> if the connection
    /// broke.
    /// </summary>
    public Task Completion => _closer.Completion;

    /// <summary>
    /// The call that the current code is handling, if that call came on this connection and has not ended. Otherwise
    /// null.
    /// </summary>
    internal IncomingCall? RunningCall
    {
        get
        {
            IncomingCall? call = IncomingCall.Current;
            bool isRunningHere = call is { IsFinished: false } && call.Connection == this;
            return isRunningHere ? call : null;
        }
    }

    internal Inbox Inbox { get; }

    internal Outbox Outbox { get; }

    internal RpcCallSender Sender { get; }

    internal PendingCallTable PendingCalls { get; } = new();

    internal HeldCalls HeldCalls { get; }

    internal StreamTable Streams { get; }

    internal ILogger Logger { get; private set; }

    /// <summary>Answers the peer's calls. It is set when the connection starts.</summary>
    internal CallAnswerer Answerer { get; private set; } = null!;

    /// <summary>
    /// The execution context in which handlers run. It has the async locals of the code that started the connection,
    /// except that the ambient caller (who sent the current call) is cleared.
    /// </summary>
    internal ExecutionContext HandlerContext { get; private set; } = null!;

    /// <summary>Gives a dispatcher whose calls go to the peer. Events are sent as notifications.</summary>
    /// <typeparam name="TSchema">The schema that the peer serves.</typeparam>
    /// <param name="configure">Adds middleware. Without it, the same dispatcher is given each time.</param>
    public Dispatcher<TSchema> CreateDispatcher<TSchema>(Action<DispatcherBuilder<TSchema>>? configure = null)
        where TSchema : ISchema<TSchema>
    {
        if (configure is not null)
        {
            return Create();
        }

        return (Dispatcher<TSchema>)_dispatchersBySchema.GetOrAdd(typeof(TSchema), _ => Create());

        Dispatcher<TSchema> Create()
        {
            var peer = new RemoteDestination<TSchema>(SystemName, _options.Json, CreateSendFunction);
            return peer.ToDispatcher(configure);
        }

        SendBytes CreateSendFunction(RemoteAction remote) => new ActionSender(this, _options, remote).SendAsync;
    }

    /// <summary>Starts reading, and serves nothing.</summary>
    public void Start() => Start(gate: null, identifyCaller: null);

    /// <summary>Starts reading, and serves a schema.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="dispatcher">
    /// Gets the peer's calls. A dispatcher from a container's root opens a scope for each call.
    /// </param>
    public void Start<TSchema>(Dispatcher<TSchema> dispatcher)
        where TSchema : ISchema<TSchema>
    {
        var gate = Gate.For(dispatcher, _options.Json, _options.Logger);
        Start(gate, identifyCaller: null);
    }

    /// <summary>Starts reading, and serves a schema to a peer whom you have identified.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="dispatcher">
    /// Gets the peer's calls. A dispatcher from a container's root opens a scope for each call. Guarded actions are
    /// refused, unless that container has <c>AddCallerAuthorization</c> and its policies let the caller in.
    /// </param>
    /// <param name="peer">
    /// The user and the headers of every call on this connection. If a call has a header of the same name, the
    /// connection's header wins. <see cref="CallerInfo.Current"/> stands for the caller of this moment.
    /// </param>
    public void Start<TSchema>(Dispatcher<TSchema> dispatcher, CallerInfo peer)
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(peer);
        var gate = Gate.For(dispatcher, _options.Json, _options.Logger);

        // The user and the headers are copied now, because peer may be CallerInfo.Current, which stands for a different
        // caller later.
        ClaimsPrincipal? user = peer.Source.User;
        IReadOnlyDictionary<string, string> connectionHeaders = peer.Headers;
        Start(gate, IdentifyCaller);

        RemoteCaller IdentifyCaller(IReadOnlyDictionary<string, string> messageHeaders) =>
            gate.CallerWith(user, HeaderSets.Merge(losing: messageHeaders, winning: connectionHeaders));
    }

    /// <summary>
    /// Closes the connection: refuses new calls, and lets those already received finish for up to
    /// <see cref="JsonRpcOptions.ShutdownTimeout"/>. Called from one of the connection's handlers, it returns at once.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        _closer.BeginClosing();

        // Closing waits for the handlers, so a handler must not wait for the closing.
        if (RunningCall is null)
        {
            await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Starts reading.</summary>
    /// <param name="gate">The way to the handlers, or null to serve nothing.</param>
    /// <param name="identifyCaller">Tells who sent a call, or is null if the transport knows no user.</param>
    internal void Start(Gate? gate, Func<IReadOnlyDictionary<string, string>, RemoteCaller>? identifyCaller)
    {
        bool wasStarted = Interlocked.Exchange(ref _isStarted, true);
        if (wasStarted)
        {
            throw new InvalidOperationException("The connection has been started already.");
        }

        Logger = gate?.Logger ?? Logger;
        Answerer = new CallAnswerer(gate, _options, Logger, identifyCaller, Streams);
        _ = Task.Run(ReadUntilEndAsync);
    }

    internal void ThrowIfNotStarted()
    {
        if (!_isStarted)
        {
            throw new InvalidOperationException(
                "The connection has not been started, so no answer could be read. Call Start first."
            );
        }
    }

    private async Task ReadUntilEndAsync()
    {
        // A connection may be started inside a handler, and would then inherit that handler's ambient caller. The
        // caller is cleared here. Otherwise code that runs before a new call has its own caller, such as the function
        // that finds the call's user, would see the wrong caller.
        RemoteCaller.Unknown.MakeAmbient();
        HandlerContext = ExecutionContext.Capture()!;
        try
        {
            await new ReadingLoop(this, _channel, _options).RunAsync(_closer.Closed).ConfigureAwait(false);
            _closer.CloseAfterEndOfInput();
        }
        catch (Exception exception)
        {
            if (exception is FramingException)
            {
                SendParseError(exception.Message);
            }

            _closer.CloseAfterFailure(exception);
        }

        await _channel.EndReadingAsync().ConfigureAwait(false);
    }

    private void SendParseError(string reason)
    {
        using var response = PooledBuffer.Take();
        RpcError.ParseError(reason).WriteResponse(response, id: default);
        _ = Outbox.SendAsync(response.Span);
    }
}
