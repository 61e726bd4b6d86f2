using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Net.WebSockets;
using Microsoft.Extensions.Logging;

namespace Keyway.JsonRpc;

/// <summary>
/// A JSON-RPC 2.0 connection. Each side may serve one schema and call others. It owns the streams or the socket that it
/// is given, and closes them when it ends.
/// </summary>
public sealed class JsonRpcConnection : IAsyncDisposable
{
    internal const string SystemName = "jsonrpc";

    private readonly JsonRpcOptions _options;
    private readonly MessageChannel _channel;
    private readonly Caller _caller;
    private readonly StreamTable _streams;
    private readonly CancellationTokenSource _closed = new();
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<Type, object> _dispatchers = [];
    private TransportException? _fault;
    private int _isStarted;
    private int _isClosing;

    /// <summary>Creates a connection over a stream that goes both ways, such as a socket's or a named pipe.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(Stream stream, JsonRpcOptions? options = null)
        : this(stream, stream, options) { }

    /// <summary>Creates a connection over two streams, such as standard input and output.</summary>
    /// <param name="input">What the peer sends.</param>
    /// <param name="output">What the peer gets.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(Stream input, Stream output, JsonRpcOptions? options = null)
        : this(
            options ??= new(),
            PipeChannel.Create(
                PipeReader.Create(input, new(bufferSize: 16 * 1024, leaveOpen: true)),
                PipeWriter.Create(output, new(leaveOpen: true)),
                [output, input],
                options
            )
        ) { }

    /// <summary>Creates a connection over two pipes.</summary>
    /// <param name="input">What the peer sends.</param>
    /// <param name="output">What the peer gets.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(PipeReader input, PipeWriter output, JsonRpcOptions? options = null)
        : this(options ??= new(), PipeChannel.Create(input, output, [], options)) { }

    /// <summary>Creates a connection over an open WebSocket.</summary>
    /// <param name="socket">The socket.</param>
    /// <param name="options">Settings and limits.</param>
    public JsonRpcConnection(WebSocket socket, JsonRpcOptions? options = null)
        : this(options ??= new(), new WebSocketChannel(socket, options.Json.MaxMessageSize)) { }

    private JsonRpcConnection(JsonRpcOptions options, MessageChannel channel)
    {
        (_options, _channel) = (options, channel);
        Logger = options.Logger ?? TransportLog.StandardError;
        Inbox = new(options);
        Outbox = new(channel, Break, _closed.Token);
        _caller = new(this, options);
        _streams = new(options.MaxOpenStreams);
    }

    /// <summary>In a handler, the connection that its call came on; elsewhere <see langword="null"/>.</summary>
    public static JsonRpcConnection? Current => IncomingCall.Current?.Connection;

    /// <summary>Completes when the connection has closed. It fails with <see cref="TransportException"/> if the connection broke.</summary>
    public Task Completion => _completion.Task;

    /// <summary>The unfinished call of this connection whose handler is asking, if one is.</summary>
    internal IncomingCall? RunningCall =>
        IncomingCall.Current is { IsDone: false } call && call.Connection == this ? call : null;

    internal Inbox Inbox { get; }

    internal Outbox Outbox { get; }

    internal ILogger Logger { get; private set; }

    internal Responder Responder { get; private set; } = null!;

    /// <summary>The ambient state of whoever started the connection, in which handlers run.</summary>
    internal ExecutionContext Context { get; private set; } = null!;

    /// <summary>Gives a dispatcher whose calls go to the peer. Events are sent as notifications.</summary>
    /// <typeparam name="TSchema">The schema that the peer serves.</typeparam>
    /// <param name="configure">Adds middleware. Without it, the same dispatcher is given each time.</param>
    public Dispatcher<TSchema> CreateDispatcher<TSchema>(Action<DispatcherBuilder<TSchema>>? configure = null)
        where TSchema : ISchema<TSchema>
    {
        return configure is null
            ? (Dispatcher<TSchema>)_dispatchers.GetOrAdd(typeof(TSchema), _ => Create())
            : Create();

        Dispatcher<TSchema> Create() =>
            new RemoteDestination<TSchema>(SystemName, _options.Json, _caller.Bind).ToDispatcher(configure);
    }

    /// <summary>Starts reading, and serves nothing.</summary>
    public void Start() => Start(gate: null, identifyCaller: null);

    /// <summary>Starts reading, and serves a schema.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="dispatcher">Gets the peer's calls. One from a container's root opens a scope for each.</param>
    public void Start<TSchema>(Dispatcher<TSchema> dispatcher)
        where TSchema : ISchema<TSchema> =>
        Start(Gate.For(dispatcher, _options.Json, _options.Logger), identifyCaller: null);

    /// <summary>
    /// Closes the connection: refuses new calls, and lets those already received finish for up to
    /// <see cref="JsonRpcOptions.ShutdownTimeout"/>. Called from one of its handlers, it returns at once.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        BeginClosing();
        if (RunningCall is null)
        {
            await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    internal void Start(Gate? gate, Func<RemoteCaller>? identifyCaller)
    {
        if (Interlocked.Exchange(ref _isStarted, 1) == 1)
        {
            throw new InvalidOperationException("The connection has been started already.");
        }

        Logger = gate?.Logger ?? Logger;
        Responder = new(gate, _options, Logger, identifyCaller, _streams);
        _ = Task.Run(ReadAsync);
    }

    internal void ThrowIfNotStarted()
    {
        if (_isStarted == 0)
        {
            throw new InvalidOperationException(
                "The connection has not been started, so no answer could be read. Call Start first."
            );
        }
    }

    private async Task ReadAsync()
    {
        Context = ExecutionContext.Capture()!;
        try
        {
            await new Receiver(this, _channel, _caller, _streams, _options)
                .RunAsync(_closed.Token)
                .ConfigureAwait(false);
            FailCalls("The peer closed the connection.");
            if (!_channel.CanHalfClose)
            {
                Inbox.CancelAll(notificationsToo: false);
            }

            BeginClosing();
        }
        catch (Exception exception)
        {
            if (exception is FramingException)
            {
                using var last = PooledBuffer.Take();
                RpcError.ParseError(exception.Message).WriteResponse(last, id: default);
                _ = Outbox.SendAsync(last.Span);
            }

            Break(exception);
        }

        await _channel.EndReadingAsync().ConfigureAwait(false);
    }

    // Requests are cancelled, as nobody will get their answers. Notifications that arrived whole are still handled.
    private void Break(Exception cause)
    {
        if (Volatile.Read(ref _isClosing) < 2)
        {
            Interlocked.CompareExchange(
                ref _fault,
                new(TransportFault.Disconnected, "The connection broke. " + cause.Message, cause),
                null
            );
            FailCalls(_fault.Message, cause);
            Inbox.CancelAll(notificationsToo: false);
            BeginClosing();
        }
    }

    private void FailCalls(string reason, Exception? cause = null) =>
        _caller.Pending.FailAll(
            () => new TransportException(TransportFault.Disconnected, reason, cause),
            forGood: true
        );

    private void BeginClosing()
    {
        if (Interlocked.CompareExchange(ref _isClosing, 1, 0) == 0)
        {
            _ = CloseAsync();
        }
    }

    private async Task CloseAsync()
    {
        using var patience = new CancellationTokenSource(_options.ShutdownTimeout, _options.TimeProvider);
        await Task.WhenAll(Inbox.DrainAsync(), _streams.CloseAsync())
            .WaitAsync(patience.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        Inbox.CancelAll(notificationsToo: true);
        FailCalls("The connection was closed.");
        await Outbox.FlushAsync().WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // From here on, errors of reading and writing are of our own making.
        Volatile.Write(ref _isClosing, 2);
        Outbox.Close();
        await _channel.CloseAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _closed.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_fault is null)
        {
            _completion.SetResult();
        }
        else
        {
            _completion.SetException(_fault);
            _ = Completion.Exception;
        }
    }
}
