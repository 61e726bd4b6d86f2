using System.Runtime.CompilerServices;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// Makes a dispatcher send its calls over a transport. The transport supplies only a <see cref="SendBytes"/> function
/// for each action. Contents, results and errors are turned to and from JSON here, alike for all transports.
/// </summary>
/// <param name="system">The transport's name in telemetry.</param>
/// <param name="settings">The JSON options and limits.</param>
/// <param name="createSender">
/// Makes the function that sends an action's calls. It is asked once for each action.
/// </param>
internal sealed class RemoteDestination<TSchema>(
    string system,
    JsonSettings settings,
    Func<RemoteAction, SendBytes> createSender
) : Destination<TSchema>
    where TSchema : ISchema<TSchema>
{
    public override string SystemName => system;

    /// <summary>For a transport that streams files: gives the sender of an action that has any, or else null.</summary>
    public Func<RemoteAction, SendWithFiles?>? CreateFileSender { get; init; }

    public override Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key
    )
    {
        if (key.IsInProcess)
        {
            throw new InvalidOperationException($"{key} is marked [InProcess], so it cannot be sent over a transport.");
        }

        // No reply can be turned into an IResult again. So the call is not sent, and its handler does not run in vain.
        if (key.ReturnsHttpResult())
        {
            string message = $"{HttpResultTypes.ExplainLimit(key)} Request that route with an HttpClient.";
            return _ => ValueTask.FromException<TResult>(new RefusedException(RefusalReason.Forbidden, message));
        }

        JsonContract contract = settings.ContractOf<TSchema>();
        var action = new RemoteAction(key, contract);
        var readResult = (Func<Reply, TResult>)key.Accept(new ResultReaderFactory(contract));
        if (CreateFileSender?.Invoke(action) is { } sendWithFiles)
        {
            return new FileCallStep<TContent, TResult>(
                action,
                sendWithFiles,
                readResult,
                settings.MaxMessageSize
            ).RunAsync;
        }

        return new RemoteCallStep<TContent, TResult>(
            action,
            createSender(action),
            readResult,
            settings.MaxMessageSize
        ).RunAsync;
    }

    /// <summary>Makes the function that turns a <see cref="Reply"/> into an action's result.</summary>
    private sealed class ResultReaderFactory(JsonContract contract) : IKeyVisitor<TSchema, Delegate>
    {
        public Delegate Visit<TContent, TResult>(Key<TSchema, TContent, TResult> key)
        {
            var codec = new ResultCodec<TResult>(key, contract);
            return (Reply reply) => codec.Read(reply.Json.Span);
        }

        public Delegate VisitStream<TContent, TItem>(StreamKey<TSchema, TContent, TItem> key)
        {
            var codec = new ResultCodec<TItem>(key, contract);
            return (Reply reply) => ReadItemsAsync(reply.Items!, codec);
        }

        private static async IAsyncEnumerable<TItem> ReadItemsAsync<TItem>(
            IAsyncEnumerable<ReadOnlyMemory<byte>> items,
            ResultCodec<TItem> codec,
            [EnumeratorCancellation] CancellationToken cancellationToken = default
        )
        {
            await foreach (ReadOnlyMemory<byte> json in items.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                yield return codec.Read(json.Span);
            }
        }
    }
}
