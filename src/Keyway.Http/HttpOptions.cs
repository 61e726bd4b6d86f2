namespace Keyway.Http;

/// <summary>The settings of a schema over HTTP, for its client and its server alike.</summary>
public sealed class HttpOptions
{
    /// <summary>
    /// The serializer's options, on which both sides must agree, and the limits on a message's size and depth.
    /// </summary>
    public JsonSettings Json { get; init; } = JsonSettings.Default;

    /// <summary>
    /// How many times in a row the client tries to resume a stream with ids that was cut. The default is 5, and 0 turns
    /// resuming off.
    /// </summary>
    public int MaxResumeAttempts
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value, nameof(MaxResumeAttempts));
            field = value;
        }
    } = 5;

    /// <summary>
    /// The clock by which the client waits before it resumes a stream. A server takes its clock from its container.
    /// </summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>
    /// The most bytes that are received as a <see cref="Stream"/> or a <see cref="StreamedFile"/>: by the server in one
    /// request, and by the client in one response. The default is 1 GiB. On a route that takes such a file, this limit
    /// takes the place of the web server's general limit on a request's body.
    /// </summary>
    public long MaxFileSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            field = value;
        }
    } = 1024 * 1024 * 1024;
}
