namespace Keyway;

/// <summary>
/// A file that is read while it travels, so that its size costs no memory. It travels only on an HTTP route, as a whole
/// body or as a part of a form. Where the name and the media type do not matter, use a plain
/// <see cref="System.IO.Stream"/>.
/// </summary>
/// <remarks>
/// A stream in a content stays its sender's, and a handler may read it until its reply is sent. A stream in a result
/// belongs to whoever receives it, who must dispose it.
/// </remarks>
/// <param name="stream">The bytes, from the stream's current position.</param>
/// <param name="mediaType">The type of the bytes, such as <c>image/png</c>; by default the action's.</param>
/// <param name="fileName">The sender's name for the bytes.</param>
public sealed class StreamedFile(Stream stream, string? mediaType = null, string? fileName = null)
    : IDisposable,
        IAsyncDisposable
{
    /// <summary>The bytes.</summary>
    public Stream Stream { get; } = stream ?? throw new ArgumentNullException(nameof(stream));

    /// <summary>The type of the bytes, such as <c>image/png</c>.</summary>
    public string? MediaType => mediaType;

    /// <summary>The sender's name for the bytes. It is untrusted text, not a path.</summary>
    public string? FileName => fileName;

    /// <summary>Disposes the stream.</summary>
    public void Dispose() => Stream.Dispose();

    /// <summary>Disposes the stream.</summary>
    public ValueTask DisposeAsync() => Stream.DisposeAsync();
}
