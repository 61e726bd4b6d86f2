using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Keyway.Tests;

[Schema]
public sealed partial class Office;

/// <summary>What happened, in order.</summary>
public sealed class Journal
{
    private readonly ConcurrentQueue<string> _entries = [];

    public void Add(string entry) => _entries.Enqueue(entry);

    public override string ToString() => string.Join(' ', _entries);
}

/// <summary>A scoped service.</summary>
public sealed class Session(Journal journal) : IDisposable
{
    public bool IsDisposed { get; private set; }

    public void Dispose()
    {
        IsDisposed = true;
        journal.Add("disposed");
    }
}

[AttributeUsage(AttributeTargets.All)]
public sealed class AuditedAttribute(string level) : Attribute
{
    public string Level => level;
}

[Path<Office>("desk")]
[Audited("path")]
[Failure("closed")]
public sealed class Desk
{
    private readonly Session _session;

    public Desk(Session session, Journal journal)
    {
        _session = session;
        journal.Add("desk");
    }

    public Session Session() => _session;

    [Audited("method")]
    [Failure<int>("too_big")]
    public int Twice(int number) =>
        number < 100 ? number * 2 : throw new FailureException<int>("too_big", "Secret content.", number);

    public async IAsyncEnumerable<int> Count(int to, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (int i = 1; i <= Math.Abs(to); i++)
        {
            await Task.Yield();
            cancellation.ThrowIfCancellationRequested();
            ObjectDisposedException.ThrowIf(_session.IsDisposed, _session);
            yield return i;
        }

        ArgumentOutOfRangeException.ThrowIfNegative(to);
    }

    public async Task<IAsyncEnumerable<string?>> Later()
    {
        await Task.Yield();
        return new[] { System.Diagnostics.Activity.Current?.DisplayName }.ToAsyncEnumerable();
    }
}

[Path<Office>("mail")]
public interface IMail
{
    string Send(string text);
}

public sealed class Post(string prefix = "sent ") : IMail
{
    public string Send(string text) => prefix + text;
}

[Path<Office>("broken")]
public sealed class Broken
{
    public Broken() => throw new NotSupportedException("Cannot be built.");

    public void Run() { }
}

[Path<Office>("news")]
[Events]
public interface INews
{
    Task Posted(string text, CancellationToken cancellation);
}

[Path<Office>("news")]
[Events(Concurrent = true)]
public interface IAlarms
{
    Task Raised();
}

public sealed class Subscriber(Func<string, Task> handle) : INews, IAlarms
{
    public Task Posted(string text, CancellationToken cancellation) => handle(text);

    public Task Raised() => handle("alarm");
}

public sealed class Noting(Journal journal, string name = "scoped") : IActionMiddleware
{
    public async ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call)
    {
        journal.Add($"{name}({call.Content})");
        TResult result = await call.NextAsync();
        journal.Add($"/{name}");
        return result;
    }
}

public sealed class Passing : IActionMiddleware
{
    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call) => call.NextAsync();
}
