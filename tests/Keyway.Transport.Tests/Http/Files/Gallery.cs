namespace Keyway.Transport.Tests;

[Schema]
public sealed partial class Gallery;

[Path<Gallery>]
public sealed class Pictures
{
    public int Calls { get; private set; }

    public TaskCompletionSource DownloadDisposed { get; } = new();

    public async Task<string> Count(Stream bytes)
    {
        Calls++;
        return await TextOf(bytes);
    }

    [Http("PUT", "/pictures/{id}", Consumes = "image/*")]
    public async Task<string> Put(int id, StreamedFile file) => $"{id} {await DescribeAsync(file)}";

    [Http("POST", "/albums/{album}", Consumes = "multipart/form-data")]
    public async Task<string> Post(int album, List<StreamedFile> files, string caption, FileData? thumbnail = null)
    {
        string[] described = await Task.WhenAll(files.Select(DescribeAsync));
        return $"{album} {caption} {thumbnail?.Data.Length} {string.Join(" + ", described)}";
    }

    [Http("GET", "/text/{skipped}")]
    public Stream Text(int skipped) => new WatchedStream(DownloadDisposed) { Position = skipped };

    [Http("GET", "/named")]
    public StreamedFile? Named(string? name, string? type = null) =>
        name is null ? null : new StreamedFile(new MemoryStream("abc"u8.ToArray()), type, name);

    [Http("GET", "/tagged")]
    public TaggedPicture Tagged() => new(new WatchedStream(DownloadDisposed), "\"v1\"");

    public Stream Endless()
    {
        Calls++;
        return new PatternStream(long.MaxValue);
    }

    public Stream Echo(Stream bytes) => bytes;

    public async IAsyncEnumerable<string> Words(Stream text)
    {
        foreach (string word in (await TextOf(text)).Split(' '))
        {
            yield return word;
        }
    }

    public Wrapped Wrap() => new(new MemoryStream());

    public void Unwrap(Wrapped[] wrapped) => Calls++;

    public MemoryStream Derived() => new();

    [NotAnAction]
    public static async Task<string> TextOf(Stream stream)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        return await reader.ReadToEndAsync();
    }

    private static async Task<string> DescribeAsync(StreamedFile file) =>
        $"{file.FileName}|{file.MediaType}|{await TextOf(file.Stream)}";

    private sealed class WatchedStream(TaskCompletionSource disposed) : MemoryStream("0123456789"u8.ToArray())
    {
        protected override void Dispose(bool disposing)
        {
            disposed.TrySetResult();
            base.Dispose(disposing);
        }
    }
}

public sealed record TaggedPicture(
    [InResponse(200, Produces = "image/png")] Stream Body,
    [InHeader("ETag")] string Tag
);

public sealed record Wrapped(Stream Inner);
