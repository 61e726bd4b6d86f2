namespace Keyway.Http;

/// <summary>
/// Translates what <see cref="HttpClient"/> and its streams throw into the <see cref="TransportException"/> that
/// callers get from every transport.
/// </summary>
/// <param name="action">The action that was called.</param>
/// <param name="maxSize">The limit on a reply's size, to name in the error for a reply that is too large.</param>
internal sealed class HttpFaultTranslator(ActionInfo action, int maxSize)
{
    /// <summary>Gives the exception to throw instead, or null if the caller should get the original.</summary>
    public TransportException? Translate(Exception exception, CancellationToken callerToken)
    {
        // If the caller did not cancel, then the timeout did.
        if (exception is OperationCanceledException && !callerToken.IsCancellationRequested)
        {
            string message = $"{action} got no answer within the HttpClient's timeout.";
            return new TransportException(TransportFault.Timeout, message, exception);
        }

        if (exception is HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded })
        {
            string message = $"The reply to {action} was not read. {JsonText.TooLarge(maxSize)}";
            return new TransportException(TransportFault.BadReply, message, exception);
        }

        if (exception is HttpRequestException or IOException)
        {
            string message = $"{action} got no answer. {exception.Message}";
            return new TransportException(TransportFault.Disconnected, message, exception);
        }

        return null;
    }
}
