namespace Keyway.Tool.Queue;

/// <summary>The backlog of an action, or of one service of an event. It is also the JSON output.</summary>
internal sealed record BacklogRow(string Action)
{
    public string? Service { get; init; }

    /// <summary>Whether this is an event's consumer whose hashed name fits no known service.</summary>
    public bool IsServiceUnknown { get; init; }

    /// <summary>The name of the JetStream consumer. It is null until a worker has come for the action.</summary>
    public string? Consumer { get; init; }

    /// <summary>The messages that no worker has been given yet.</summary>
    public long Waiting { get; init; }

    /// <summary>The messages that a worker has, or that wait for a retry. JetStream counts both together.</summary>
    public long InProgress { get; init; }

    public long DeadLetters { get; init; }
}
