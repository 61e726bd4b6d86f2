using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// An error in the form in which a transport received it, kept beside the exception that the caller gets. It is no
/// member of the exception, because some of those exceptions are the framework's.
/// </summary>
/// <param name="StatusCode">The transport's own code for the error, for telemetry. Null if the error has none.</param>
/// <param name="Original">The transport's own description of the error.</param>
internal sealed record ReceivedError(string? StatusCode, object Original)
{
    private static readonly ConditionalWeakTable<Exception, ReceivedError> ByException = [];

    /// <summary>Gives the error that caused an exception, or null if no received error did.</summary>
    public static ReceivedError? Of(Exception exception) =>
        ByException.TryGetValue(exception, out ReceivedError? received) ? received : null;

    public void AttachTo(Exception exception) => ByException.AddOrUpdate(exception, this);
}
