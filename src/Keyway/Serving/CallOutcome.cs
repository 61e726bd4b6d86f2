namespace Keyway;

/// <summary>
/// How a call from outside ended: with an <see cref="Error"/>, with an open <see cref="Stream"/>, or with neither.
/// In the last case the result's JSON is in the buffer that the transport passed.
/// </summary>
internal readonly struct CallOutcome
{
    public static CallOutcome Succeeded => default;

    public WireError? Error { get; private init; }

    /// <summary>The handler's stream. The transport must dispose it.</summary>
    public ServedStream? Stream { get; private init; }

    public static CallOutcome Failed(WireError error) => new() { Error = error };

    public static CallOutcome Streaming(ServedStream stream) => new() { Stream = stream };
}
