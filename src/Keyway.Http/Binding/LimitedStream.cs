namespace Keyway.Http;

/// <summary>A received file, which throws once it has given more bytes than <see cref="HttpOptions.MaxFileSize"/>.</summary>
internal abstract class LimitedStream(Stream inner, long limit) : ForwardStream(inner)
{
    private long _received;

    public static string TooLarge(long limit) =>
        FormattableString.Invariant($"The file is larger than the limit of {limit} bytes (MaxFileSize).");

    public override async ValueTask<int> ReadAsync(
        Memory<byte> buffer,
        CancellationToken cancellationToken = default
    ) => Count(await base.ReadAsync(buffer, cancellationToken).ConfigureAwait(false));

    public override int Read(byte[] buffer, int offset, int count) => Count(base.Read(buffer, offset, count));

    protected abstract Exception CreateError(string tooLarge);

    private int Count(int length)
    {
        _received += length;
        return _received > limit ? throw CreateError(TooLarge(limit)) : length;
    }
}
