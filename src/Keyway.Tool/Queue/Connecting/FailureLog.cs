using Microsoft.Extensions.Logging;

namespace Keyway.Tool.Queue;

/// <summary>
/// Keeps the last exception that the NATS client logged. When no server can be reached, only the client's log says
/// why, such as a refused connection or an unknown host.
/// </summary>
internal sealed class FailureLog : ILoggerFactory, ILogger
{
    public Exception? Last { get; private set; }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Last = exception ?? Last;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() { }
}
