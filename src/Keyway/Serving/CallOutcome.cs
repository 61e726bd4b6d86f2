namespace Keyway;

/// <summary>
/// How a call from outside ended: with an <see cref="Error"/>, with an open <see cref="Stream"/>, with an
/// <see cref="HttpResult"/>, or with none of those. In the last case the result's JSON is in the buffer that the
/// transport passed.
/// </summary>
internal readonly struct CallOutcome
{
    // One field serves the stream and the HTTP result, because the async methods of every call hold this struct.
    private readonly object? _handedOver;

    private CallOutcome(object handedOver) => _handedOver = handedOver;

    public static CallOutcome Succeeded => default;

    public WireError? Error { get; private init; }

    /// <summary>The handler's stream. The transport must dispose it.</summary>
    public ServedStream? Stream => _handedOver as ServedStream;

    /// <summary>
    /// The handler's <c>IResult</c>, which the transport must execute. Only a transport whose caller says
    /// <see cref="RemoteCaller.ExecutesHttpResults"/> gets one.
    /// </summary>
    public object? HttpResult => _handedOver is ServedStream ? null : _handedOver;

    public static CallOutcome Failed(WireError error) => new() { Error = error };

    public static CallOutcome Streaming(ServedStream stream) => new(stream);

    public static CallOutcome ToExecute(object httpResult) => new(httpResult);
}
