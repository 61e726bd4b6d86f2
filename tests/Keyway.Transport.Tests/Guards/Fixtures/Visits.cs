using System.Collections.Concurrent;

namespace Keyway.Transport.Tests.Guards;

/// <summary>The witness of one call at a time. Each handler that runs adds a visit.</summary>
public sealed class Visits
{
    private readonly ConcurrentQueue<string> _notes = [];
    private volatile TaskCompletionSource _first = NewSignal();

    public string[] Notes => [.. _notes];

    /// <summary>Ends with the first visit since <see cref="Clear"/>.</summary>
    public Task First => _first.Task;

    public void Add(string note = "")
    {
        _notes.Enqueue(note);
        _first.TrySetResult();
    }

    public void Clear()
    {
        _notes.Clear();
        _first = NewSignal();
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
