using System.Collections.Concurrent;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Sends one <see cref="Playlist"/> in each format that a stream can have.</summary>
[Schema]
public sealed partial class Jukebox;

public sealed record Song(string Title);

public sealed record Bookmark([InHeader("Last-Event-ID")] string? After = null);

public sealed record Wish(string Station);

[Path<Jukebox>]
public sealed class Tracks(Playlist playlist, CallerInfo caller)
{
    [Http("GET", "/songs")]
    public IAsyncEnumerable<SseItem<Song>> Songs(Bookmark bookmark) => playlist.ReadAsync(bookmark.After);

    [Http("POST", "/wishes")]
    public IAsyncEnumerable<SseItem<Song>> Wishes(Wish wish) => Events();

    [Http("GET", "/events", StreamsAs = "text/event-stream")]
    public IAsyncEnumerable<SseItem<Song>> Events() =>
        playlist.ReadAsync(caller.Headers.GetValueOrDefault("Last-Event-ID"));

    [Http("GET", "/titles", StreamsAs = "text/event-stream")]
    public IAsyncEnumerable<SseItem<string>> Titles() =>
        Events().Select(item => new SseItem<string>(item.Data.Title, item.EventType) { EventId = item.EventId });

    [Http("POST", "/chat/completions", StreamsAs = "text/event-stream", StreamEnd = "[DONE]")]
    public IAsyncEnumerable<Song> Chat() => Lines();

    [Http("GET", "/words", StreamsAs = "text/event-stream", StreamEnd = "[DONE]")]
    public IAsyncEnumerable<string> Words() => Lines().Select(song => song.Title);

    [Http("GET", "/lines", StreamsAs = "application/jsonl")]
    [Failure("off_air", Status = 410)]
    public IAsyncEnumerable<Song> Lines() => Events().Select(item => item.Data);

    [Http("GET", "/batch", StreamsAs = "application/x-ndjson", StreamEnd = "[DONE]")]
    public IAsyncEnumerable<Song> Batch() => Lines();
}

/// <summary>The items that the jukebox sends. A test adds them one by one, and can cut the listeners off.</summary>
public sealed class Playlist
{
    private readonly Lock _lock = new();
    private readonly List<SseItem<Song>> _items = [];
    private readonly ConcurrentDictionary<HttpContext, bool> _listeners = [];
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource _added = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The id after which each listener asked to start.</summary>
    public ConcurrentQueue<string?> Starts { get; } = [];

    /// <summary>Adds a song whose id is its title.</summary>
    public Playlist Add(string title) => Add(new SseItem<Song>(new(title)) { EventId = title });

    public Playlist Add(SseItem<Song> item)
    {
        lock (_lock)
        {
            _items.Add(item);
            _added.SetResult();
            _added = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        return this;
    }

    public void End() => _ended.SetResult();

    public void Fail() => _ended.SetException(new FailureException("off_air", "The station is off the air."));

    public void Cut()
    {
        lock (_lock)
        {
            foreach (HttpContext listener in _listeners.Keys)
            {
                listener.Abort();
            }
        }
    }

    public async IAsyncEnumerable<SseItem<Song>> ReadAsync(
        string? after,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        Starts.Enqueue(after);
        int next = after is null ? 0 : Array.FindIndex(Look().Items, item => item.EventId == after) + 1;
        while (true)
        {
            bool hasEnded = _ended.Task.IsCompleted;
            (SseItem<Song>[] items, Task added) = Look();
            while (next < items.Length)
            {
                yield return items[next++];
            }

            if (hasEnded)
            {
                await _ended.Task;
                yield break;
            }

            await Task.WhenAny(added, _ended.Task).WaitAsync(cancellation);
        }
    }

    public Task<Site> StartSiteAsync(TimeProvider? clock = null, Action<WebApplication>? mapMore = null) =>
        Site.StartAsync(
            services => services.AddSingleton(this).AddSingleton(clock ?? TimeProvider.System).AddJukebox(),
            app =>
            {
                app.Use(TrackListenerAsync);
                app.MapSchema<Jukebox>();
                mapMore?.Invoke(app);
            }
        );

    private (SseItem<Song>[] Items, Task Added) Look()
    {
        lock (_lock)
        {
            return ([.. _items], _added.Task);
        }
    }

    private async Task TrackListenerAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Method == HttpMethods.Get)
        {
            _listeners[context] = true;
        }

        try
        {
            await next(context);
        }
        finally
        {
            lock (_lock)
            {
                _listeners.TryRemove(context, out _);
            }
        }
    }
}
