using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>The server does not let this user publish to a subject.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1064", Justification = "It is translated for users.")]
internal sealed class PublishDeniedException(string subject)
    : NatsException($"The NATS server does not permit this user to publish to {subject}.");

/// <summary>
/// Notices when the server denies a request. The server then sends no reply, but only an error text for the whole
/// connection. Without this watch, the request would wait out its timeout, and its cause would stay unknown.
/// </summary>
internal static class PermissionWatch
{
    /// <summary>Sends a request, and ends it as soon as the server denies its subject.</summary>
    /// <exception cref="PublishDeniedException">The server has denied the subject.</exception>
    public static async ValueTask<T> SendAsync<T>(
        INatsConnection connection,
        string subject,
        Func<CancellationToken, ValueTask<T>> send,
        CancellationToken cancellationToken
    )
    {
        string denial = $"Violation for Publish to \"{subject}\"";
        var denied = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var request = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        connection.ServerError += NoteErrorAsync;
        try
        {
            Task<T> reply = send(request.Token).AsTask();
            if (await Task.WhenAny(reply, denied.Task).ConfigureAwait(false) == reply)
            {
                return await reply.ConfigureAwait(false);
            }

            await request.CancelAsync().ConfigureAwait(false);
            await ((Task)reply).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new PublishDeniedException(subject);
        }
        finally
        {
            connection.ServerError -= NoteErrorAsync;
        }

        ValueTask NoteErrorAsync(object? sender, NatsServerErrorEventArgs serverError)
        {
            if (serverError.Error.Contains(denial, StringComparison.Ordinal))
            {
                denied.TrySetResult();
            }

            return ValueTask.CompletedTask;
        }
    }
}
