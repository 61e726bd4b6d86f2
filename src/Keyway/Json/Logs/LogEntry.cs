using System.Diagnostics.CodeAnalysis;

namespace Keyway;

/// <summary>
/// One piece that <see cref="LogSplitter"/> has cut from a log, which is a stream of JSON messages. It is either the
/// text of a message, or a fault that says why the text at that line is no message.
/// </summary>
/// <param name="Line">The line of the log on which the piece starts, counted from 1.</param>
/// <param name="Json">The text of the message. It is empty for a fault.</param>
/// <param name="Fault">What is wrong, as a sentence for the user.</param>
internal readonly record struct LogEntry(long Line, ReadOnlyMemory<byte> Json, string? Fault)
{
    [MemberNotNullWhen(true, nameof(Fault))]
    public bool IsFault => Fault is not null;

    public static LogEntry OfMessage(long line, ReadOnlyMemory<byte> json) => new(line, json, Fault: null);

    public static LogEntry OfFault(long line, string fault) => new(line, Json: default, fault);
}
