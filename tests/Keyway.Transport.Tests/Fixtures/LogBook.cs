using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>Keeps what is logged at a level and above.</summary>
public sealed class LogBook : ILogger, ILoggerProvider
{
    private readonly ConcurrentQueue<string> _entries = [];

    public LogLevel Least { get; init; } = LogLevel.Warning;

    public string Text => string.Join('\n', _entries);

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= Least;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
        {
            _entries.Enqueue($"{logLevel}: {formatter(state, exception)} {exception?.Message}");
        }
    }

    public void Dispose() => GC.SuppressFinalize(this);
}
