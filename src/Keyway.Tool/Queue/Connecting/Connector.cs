using NATS.Client.Core;

namespace Keyway.Tool.Queue;

/// <summary>Opens the connection, or says why it cannot.</summary>
internal static class Connector
{
    public static async Task OpenAsync(NatsConnection connection, FailureLog log, CancellationToken cancellationToken)
    {
        // The client tries the servers in turn, and each may take the whole timeout.
        TimeSpan timeout = connection.Opts.ConnectTimeout;
        int serverCount = connection.Opts.Url.Split(',').Length;
        try
        {
            await connection.ConnectAsync().AsTask().WaitAsync(timeout * serverCount, cancellationToken);
        }
        catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
        {
            bool lacksCause = exception is NatsException { InnerException: null };
            Exception failure = lacksCause ? log.Last ?? exception : exception;
            throw new ToolException($"Cannot connect to {connection.Opts.Url}. {CauseOf(failure)}");
        }
    }

    private static string CauseOf(Exception exception)
    {
        return exception.GetBaseException() switch
        {
            NatsServerException { IsAuthError: true } refusal =>
                $"The server wants other credentials. It said: {refusal.Error}",
            TimeoutException or OperationCanceledException =>
                "No NATS server answered within the time that --timeout allows.",
            Exception cause => cause.Message,
        };
    }
}
