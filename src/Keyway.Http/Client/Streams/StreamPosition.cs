namespace Keyway.Http;

/// <summary>Knows where a stream's caller stands, and whether the stream can go on from there after a cut.</summary>
/// <param name="action">The action, to name in an error.</param>
/// <param name="startId">The Last-Event-ID that the caller sent with the first request, if any.</param>
internal sealed class StreamPosition(ActionInfo action, string? startId)
{
    private string? _firstItemId;
    private string? _lastItemId;
    private bool _awaitsResumedItem;

    /// <summary>
    /// The id to resume from. It is null after an item that has no id, because resuming from an earlier id would repeat
    /// that item.
    /// </summary>
    public string? Id { get; private set; } = startId;

    /// <summary>The wait that the server last asked for.</summary>
    public TimeSpan? Retry { get; private set; }

    /// <summary>How often the stream has been asked to resume since it last made progress.</summary>
    public int Attempts { get; set; }

    /// <summary>Notes an event that is no item.</summary>
    public void Pass(StreamEvent received)
    {
        Id = received.Id ?? Id;
        Retry = received.Retry ?? Retry;
    }

    /// <summary>Notes an item that is about to reach the caller.</summary>
    /// <exception cref="TransportException">The server has gone back, and did not resume.</exception>
    public void PassItem(StreamEvent item)
    {
        bool isRepeated = item.Id is not null && (item.Id == _firstItemId || item.Id == _lastItemId);
        if (_awaitsResumedItem && isRepeated)
        {
            throw new TransportException(
                TransportFault.BadReply,
                $"{action} was cut, and the server then sent the item \"{ErrorText.Tame(item.Id!)}\" again. "
                    + $"It must go on after the item that {StreamEvents.LastEventIdHeader} names."
            );
        }

        _awaitsResumedItem = false;
        _firstItemId ??= item.Id;
        _lastItemId = item.Id;
        Id = item.Id;
        Retry = item.Retry ?? Retry;
        Attempts = 0;
    }

    public void StartAttempt()
    {
        Attempts++;
        _awaitsResumedItem = true;
    }
}
