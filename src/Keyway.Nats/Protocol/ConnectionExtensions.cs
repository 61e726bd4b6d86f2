using System.Globalization;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>What callers, queues and workers need to know of a NATS connection before and after they send.</summary>
internal static class ConnectionExtensions
{
    public static bool IsOpen(this INatsConnection connection) =>
        connection.ConnectionState == NatsConnectionState.Open;

    /// <summary>Like <see cref="WaitUntilOpenAsync"/>, but it costs nothing while the connection is open.</summary>
    public static ValueTask EnsureOpenAsync(
        this INatsConnection connection,
        TimeSpan timeout,
        CancellationToken cancellationToken
    ) => connection.IsOpen() ? ValueTask.CompletedTask : connection.WaitUntilOpenAsync(timeout, cancellationToken);

    /// <summary>
    /// Connects, or waits for the NATS client to reconnect. Senders call this first. Otherwise the client would buffer
    /// a message for as long as the server is away, and send it long after the caller has given up.
    /// </summary>
    /// <exception cref="TransportException">The connection did not open in time.</exception>
    public static async ValueTask WaitUntilOpenAsync(
        this INatsConnection connection,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await connection.ConnectAsync().AsTask().WaitAsync(timeout, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is TimeoutException or NatsException)
        {
            string cause = exception is NatsException ? exception.Message : "";
            string message = $"There is no connection to the NATS server, so nothing was sent. {cause}";
            throw new TransportException(TransportFault.Disconnected, message.TrimEnd(), exception);
        }
    }

    /// <summary>The text of the error for a message that is past the server's limit on size.</summary>
    public static string TooLargeText(this INatsConnection connection)
    {
        string? limit = connection.ServerInfo?.MaxPayload.ToString(CultureInfo.InvariantCulture);
        return $"With its headers, the message is larger than the NATS server's limit of {limit} bytes (max_payload).";
    }
}
