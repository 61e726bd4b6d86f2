using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>The JetStream streams of one schema. Queues and workers reach the streams through this class.</summary>
internal sealed class JetStreamStorage
{
    private readonly TimeSpan _timeout;
    private readonly Dictionary<StorageKind, StreamKeeper> _keepers = [];
    private readonly Dictionary<StorageKind, StreamPublisher> _publishers = [];

    public JetStreamStorage(INatsConnection connection, Subjects subjects, NatsOptions options)
    {
        Api = new JetStreamApi(connection, options.JetStreamDomain);
        _timeout = options.Timeout;
        foreach (StorageKind kind in Enum.GetValues<StorageKind>())
        {
            _keepers[kind] = new StreamKeeper(Api, subjects, kind, options);
            _publishers[kind] = new StreamPublisher(Api, subjects, _keepers[kind], _timeout);
        }
    }

    public JetStreamApi Api { get; }

    public string NameOf(StorageKind kind) => _keepers[kind].Name;

    /// <summary>Creates a stream if it is missing, and checks its settings.</summary>
    /// <inheritdoc cref="StreamKeeper.PrepareAsync"/>
    public ValueTask PrepareAsync(StorageKind kind, CancellationToken token) => _keepers[kind].PrepareAsync(token);

    /// <inheritdoc cref="StreamPublisher.StoreAsync"/>
    public ValueTask<bool> StoreAsync(MessageToStore message, CancellationToken token) =>
        _publishers[message.Kind].StoreAsync(message, token);

    /// <summary>Gives a stream for reading, and creates it if it is missing. Reading needs no check of settings.</summary>
    public async ValueTask<INatsJSStream> OpenStreamAsync(StorageKind kind, CancellationToken token)
    {
        try
        {
            return await Api.Context.GetStreamAsync(NameOf(kind), cancellationToken: token).ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsNotFound(exception))
        {
            await PrepareAsync(kind, token).ConfigureAwait(false);
            return await Api.Context.GetStreamAsync(NameOf(kind), cancellationToken: token).ConfigureAwait(false);
        }
    }

    /// <summary>Runs an operation on a stream within the timeout, and throws its failures as Keyway's own.</summary>
    public async ValueTask<T> WithinTimeoutAsync<T>(
        Func<CancellationToken, ValueTask<T>> operation,
        CancellationToken cancellationToken,
        StorageKind kind = StorageKind.DeadLetters
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(_timeout);
        try
        {
            await Api.Connection.EnsureOpenAsync(Timeout.InfiniteTimeSpan, deadline.Token).ConfigureAwait(false);
            return await operation(deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException exception) when (!cancellationToken.IsCancellationRequested)
        {
            throw JetStreamErrors.TimedOut(exception, Api, NameOf(kind));
        }
        catch (NatsException exception)
        {
            throw JetStreamErrors.Translate(exception, Api, NameOf(kind));
        }
    }
}
