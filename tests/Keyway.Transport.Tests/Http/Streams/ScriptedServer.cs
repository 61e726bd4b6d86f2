using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Keyway.Http;

namespace Keyway.Transport.Tests;

/// <summary>One response of a <see cref="ScriptedServer"/>.</summary>
internal sealed record Answer(string Body, string MediaType = "text/event-stream", int Status = 200)
{
    /// <summary>Whether the connection breaks after the body.</summary>
    public bool IsCut { get; init; }

    /// <summary>The most bytes that arrive at once.</summary>
    public int PieceSize { get; init; } = int.MaxValue;

    public static Answer Unreachable { get; } = new("", Status: 0);

    public static Answer Cut(string body) => new(body) { IsCut = true };
}

/// <summary>Stands in for the network. It gives its answers in order, and then repeats the last.</summary>
internal sealed class ScriptedServer(params Answer[] answers) : HttpMessageHandler
{
    public InstantClock Clock { get; init; } = new();

    public List<string?> LastEventIds { get; } = [];

    public List<string?> Bodies { get; } = [];

    public string? Accept { get; private set; }

    public Dispatcher<Jukebox> Connect(int maxSize = 1_000_000, int attempts = 5) =>
        Connect(
            new HttpOptions
            {
                TimeProvider = Clock,
                MaxResumeAttempts = attempts,
                Json = new() { MaxMessageSize = maxSize },
            }
        );

    public Dispatcher<Jukebox> Connect(HttpOptions options) =>
        new HttpClient(this) { BaseAddress = new("http://127.0.0.1/") }.CreateDispatcher<Jukebox>(options: options);

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        Answer answer = answers[Math.Min(LastEventIds.Count, answers.Length - 1)];
        Accept = request.Headers.Accept.ToString();
        LastEventIds.Add(request.Headers.TryGetValues("Last-Event-ID", out var ids) ? ids.Single() : null);
        Bodies.Add(request.Content is null ? null : await request.Content.ReadAsStringAsync(cancellationToken));
        if (answer == Answer.Unreachable)
        {
            throw new HttpRequestException("Connection refused.");
        }

        var content = new StreamContent(new Pieces(answer));
        content.Headers.ContentType = MediaTypeHeaderValue.Parse(answer.MediaType);
        return new HttpResponseMessage((HttpStatusCode)answer.Status) { Content = content };
    }

    private sealed class Pieces(Answer answer) : MemoryStream(Encoding.UTF8.GetBytes(answer.Body))
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            int count = Read(buffer.Span[..Math.Min(buffer.Length, answer.PieceSize)]);
            return count == 0 && answer.IsCut ? throw new IOException("Connection reset.") : new(count);
        }
    }
}
