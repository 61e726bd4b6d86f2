using Keyway.Nats;
using NATS.Client.Core;
using NATS.Client.JetStream;

namespace Keyway.Tool.Queue;

/// <summary>Words and prints the errors of <c>keyway queue</c>.</summary>
internal static class QueueErrors
{
    public static void Print(string message) =>
        Console.Error.WriteLine($"keyway: error: {TerminalText.Escape(message)}");

    /// <summary>Whether the fault lies in the input or the server. Any other exception is a bug of ours.</summary>
    public static bool IsForUserToMend(Exception exception) =>
        exception
            is ToolException
                or KeywayException
                or NatsException
                or InvalidOperationException
                or IOException
                or UnauthorizedAccessException;

    /// <summary>Says what went wrong on an open connection.</summary>
    public static string Explain(Exception exception, string? domain)
    {
        return exception switch
        {
            NatsNoRespondersException when domain is not null => $"No JetStream answers in the domain {domain}.",
            NatsNoRespondersException => "The server has no JetStream for this account. "
                + "Start it with -js, or name the JetStream domain with --domain.",
            NatsJSApiException refusal => $"JetStream refused: {refusal.Error.Description}.",
            NatsJSApiNoResponseException or NatsNoReplyException or NatsTimeoutException =>
                "JetStream did not answer within the time that --timeout allows.",
            InvalidOperationException when NamesLossOption(exception) =>
                $"{exception.Message} For this command, that option is --allow-message-loss.",
            _ => exception.Message,
        };
    }

    // The library words its remedy for a programmer.
    private static bool NamesLossOption(Exception exception) =>
        exception.Message.Contains(nameof(NatsOptions.AllowMessageLoss), StringComparison.Ordinal);
}
