using System.IO.Pipelines;
using System.Text;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>
/// A pipe whose reading connection runs inside each write, on the writer's thread. When a write returns, the connection
/// has read all that it is willing to. So if the sender has to wait, reading has paused, and is not merely slow.
/// </summary>
internal sealed class LockstepPipe
{
    // A connection logs a response without an id on its reading task, and does not answer it.
    private const string Probe = """{"jsonrpc":"2.0","id":null,"result":0}""";

    private readonly Pipe _pipe = new(
        new PipeOptions(readerScheduler: PipeScheduler.Inline, useSynchronizationContext: false)
    );

    private readonly ThreadRecorder _recorder = new();

    public PipeReader Reader => _pipe.Reader;

    public PipeWriter Writer => _pipe.Writer;

    /// <summary>The logger that the reading connection must use.</summary>
    public ILogger Logger => _recorder;

    /// <summary>
    /// Waits until the connection is seen to read inside a write. It begins to read on a thread of its own, and is in
    /// step only once that thread has run out of input.
    /// </summary>
    public async Task WaitUntilInStepAsync()
    {
        byte[] frame = Encoding.UTF8.GetBytes($"Content-Length: {Probe.Length}\r\n\r\n{Probe}");
        while (true)
        {
            _recorder.LastThread = null;
            await Writer.WriteAsync(frame);
            if (_recorder.LastThread == Thread.CurrentThread)
            {
                return;
            }

            await Task.Delay(1);
        }
    }

    private sealed class ThreadRecorder : ILogger
    {
        public Thread? LastThread { get; set; }

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => LastThread = Thread.CurrentThread;
    }
}
