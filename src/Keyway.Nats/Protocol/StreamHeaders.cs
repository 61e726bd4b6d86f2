using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>What a worker's answer to a pull means. A pull is a caller's request for a stream's next item.</summary>
internal enum PullAnswer
{
    /// <summary>The payload is the next item.</summary>
    Item,

    /// <summary>The next item is not ready yet, so the caller should pull again.</summary>
    AskAgain,

    /// <summary>The stream has no more items.</summary>
    End,
}

/// <summary>
/// Writes and reads the <c>Keyway-Stream</c> header. In the reply that opens a stream, the header holds the stream's
/// id. In each later reply it tells the <see cref="PullAnswer"/>.
/// </summary>
internal static class StreamHeaders
{
    private const string Name = "Keyway-Stream";
    private const string WaitValue = "wait";
    private const string EndValue = "end";

    public static NatsHeaders ForOpening(string streamId) => new() { [Name] = streamId };

    /// <summary>Gives null if the reply does not open a stream.</summary>
    public static string? ReadStreamId(NatsHeaders? headers) => headers.Find(Name);

    /// <summary>Gives null for an item, which needs no headers.</summary>
    public static NatsHeaders? ForAnswer(PullAnswer answer) =>
        answer switch
        {
            PullAnswer.AskAgain => new NatsHeaders { [Name] = WaitValue },
            PullAnswer.End => new NatsHeaders { [Name] = EndValue },
            _ => null,
        };

    public static PullAnswer ReadAnswer(NatsHeaders? headers) =>
        headers.Find(Name) switch
        {
            null => PullAnswer.Item,
            EndValue => PullAnswer.End,
            _ => PullAnswer.AskAgain,
        };
}
