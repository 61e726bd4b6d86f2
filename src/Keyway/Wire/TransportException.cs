namespace Keyway;

/// <summary>What kept a transport from giving an answer.</summary>
public enum TransportFault
{
    /// <summary>The connection is closed or broken, or could not be made.</summary>
    Disconnected,

    /// <summary>Something came back that is not the action's result or one of Keyway's errors.</summary>
    BadReply,

    /// <summary>No answer came in time.</summary>
    Timeout,

    /// <summary>No worker serves the action just now, so its handler did not run.</summary>
    NoWorker,
}

/// <summary>A remote call got no usable answer. Its handler may or may not have run.</summary>
public sealed class TransportException : KeywayException
{
    internal TransportException(TransportFault fault, string message, Exception? innerException = null)
        : base(message, innerException) => Fault = fault;

    /// <summary>What went wrong.</summary>
    public TransportFault Fault { get; }

    /// <summary>The status of the reply, if one came over HTTP.</summary>
    public int? Status { get; internal init; }

    /// <summary>For <see cref="TransportFault.NoWorker"/>: the action that no worker serves.</summary>
    internal ActionInfo? Unserved { get; init; }
}
