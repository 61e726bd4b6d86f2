using System.Globalization;

namespace Keyway.JsonRpc;

/// <summary>
/// The <see cref="JsonRpcOptions.CallTimeout"/> of one call. It notes how far the call has come, so that its error can
/// name the likely cause.
/// </summary>
internal sealed class CallDeadline : IDisposable
{
    private readonly TimeSpan _limit;
    private readonly CancellationTokenSource _source;
    private readonly CancellationTokenRegistration _callersCancellation;

    public CallDeadline(JsonRpcOptions options, CancellationToken callersToken)
    {
        _limit = options.CallTimeout;
        _source = new CancellationTokenSource(_limit, options.TimeProvider);
        _callersCancellation = callersToken.UnsafeRegister(
            static source => ((CancellationTokenSource)source!).Cancel(),
            _source
        );
    }

    /// <summary>Is cancelled when the time is up, and when the caller cancels.</summary>
    public CancellationToken Token => _source.Token;

    /// <summary>Whether the request has been given to the outbox.</summary>
    public bool IsSent { get; set; }

    /// <summary>Whether the response had come, and the call was among the <see cref="HeldCalls"/>.</summary>
    public bool WasHeld { get; set; }

    public TransportException CreateError(ActionInfo action, ExtraMembers extras)
    {
        string seconds = _limit.TotalSeconds.ToString(CultureInfo.InvariantCulture);
        string message = $"{action} did not end within {seconds} s (CallTimeout). {DescribeCause(extras)}";
        return new TransportException(TransportFault.Timeout, message);
    }

    public void Dispose()
    {
        _callersCancellation.Dispose();
        _source.Dispose();
    }

    private string DescribeCause(ExtraMembers extras)
    {
        if (!IsSent)
        {
            return "It was not sent: the peer is not reading, or MaxPendingCalls earlier calls have no answer yet.";
        }

        if (WasHeld)
        {
            return "The peer answered, but the notifications that came before its answer were still being handled.";
        }

        string names = string.Join(", ", extras.Names());
        if (names.Length == 0)
        {
            return "The peer did not answer.";
        }

        return $"The peer did not answer. The request had members that standard JSON-RPC does not have ({names}), "
            + "and some peers drop such a request. For such a peer, set JsonRpcOptions.StandardMembersOnly.";
    }
}
