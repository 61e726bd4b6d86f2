using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using BenchmarkDotNet.Attributes;
using Refit;

namespace Keyway.Benchmarks;

/// <summary>A client's own time for a GET with a route value and a query. The reply is canned, so no network counts.</summary>
public abstract class HttpClientGet : IDisposable
{
    private const int Book = 7;
    private const string Tag = "green tea";

    // These options refuse a missing or a null field, as Keyway does.
    private static readonly NoteJson Strict = new(
        new(NoteJson.Default.Options)
        {
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            TypeInfoResolver = null,
        }
    );

    private readonly int _size;
    private readonly HttpClient _client;
    private readonly Dispatcher<Notebook> _notebook;
    private readonly INotesApi _refit;

    protected HttpClientGet(int size)
    {
        _size = size;
        byte[] reply = JsonSerializer.SerializeToUtf8Bytes(
            new Notes().List(new(Book, Tag, size)),
            NoteJson.Default.NoteArray
        );
        string url = $"http://localhost/books/{Book}/notes?tag=green%20tea&size={size}";
        _client = new HttpClient(new CannedHandler(url, reply)) { BaseAddress = new Uri("http://localhost") };
        _notebook = _client.CreateDispatcher<Notebook>();
        _refit = RestService.For<INotesApi>(
            _client,
            new RefitSettings(new SystemTextJsonContentSerializer(NoteJson.Default.Options))
        );
    }

    /// <summary>
    /// Warms the candidates up in turns. They share the serializer's code, which the JIT would otherwise tune for the
    /// branches of whichever candidate ran first.
    /// </summary>
    [GlobalSetup]
    public async Task WarmUpAsync()
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < TimeSpan.FromSeconds(4))
        {
            await ByHand();
            await ByHandAndStrict();
            await WithKeyway();
            await WithRefit();
        }
    }

    [Benchmark(Baseline = true)]
    public ValueTask<int> ByHand() => GetAsync(NoteJson.Default);

    [Benchmark]
    public ValueTask<int> ByHandAndStrict() => GetAsync(Strict);

    [Benchmark]
    public async ValueTask<int> WithKeyway() =>
        (await _notebook.SendAsync(Notebook.List, new NoteQuery(Book, Tag, _size)))[^1].Id;

    [Benchmark]
    public async ValueTask<int> WithRefit() => (await _refit.ListAsync(Book, Tag, _size))[^1].Id;

    public void Dispose()
    {
        _client.Dispose();
        GC.SuppressFinalize(this);
    }

    private async ValueTask<int> GetAsync(NoteJson json)
    {
        string url = $"books/{Book}/notes?tag={Uri.EscapeDataString(Tag)}&size={_size}";
        return (await _client.GetFromJsonAsync(url, json.NoteArray))![^1].Id;
    }

    /// <summary>Answers as a connection would: with a stream, and with headers that nobody has parsed yet.</summary>
    private sealed class CannedHandler(string url, byte[] reply) : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            if (request.RequestUri!.AbsoluteUri != url)
            {
                throw new InvalidOperationException($"Expected {url}, but got {request.RequestUri.AbsoluteUri}.");
            }

            var body = new StreamContent(new MemoryStream(reply));
            body.Headers.TryAddWithoutValidation("Content-Type", "application/json; charset=utf-8");
            return Task.FromResult(new HttpResponseMessage { Content = body, RequestMessage = request });
        }
    }
}

/// <summary>The reply has three rows.</summary>
public class HttpClientSmallReply() : HttpClientGet(size: 3);

/// <summary>The reply has 5,000 rows.</summary>
public class HttpClientLargeReply() : HttpClientGet(size: 5000);

internal interface INotesApi
{
    [Get("/books/{book}/notes")]
    Task<Note[]> ListAsync(int book, string tag, int size);
}
