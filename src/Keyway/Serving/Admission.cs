using System.Diagnostics;

namespace Keyway;

/// <summary>
/// The <see cref="Gate"/>'s answer to one call: a refusal, or the means to run the call. A transport may test
/// <see cref="Refusal"/> to spare itself reading the content. That test is optional, because for a refused call
/// <see cref="RunAsync"/> only gives the refusal.
/// </summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal readonly struct Admission
{
    private readonly ActionRunner? _runner;
    private readonly RemoteCaller? _caller;
    private readonly CredentialExpiry? _expiry;

    private Admission(ActionRunner runner, RemoteCaller caller, CredentialExpiry? expiry)
    {
        _runner = runner;
        _caller = caller;
        _expiry = expiry;
    }

    /// <summary>The error for the caller, or null if the call was let in.</summary>
    public WireError? Refusal { get; private init; }

    public static Admission Granted(ActionRunner runner, RemoteCaller caller, CredentialExpiry? expiry) =>
        new(runner, caller, expiry);

    public static Admission Refused(WireError refusal) => new() { Refusal = refusal };

    /// <summary>
    /// Reads the content, runs the middleware and the handler, and writes the result. It never throws.
    /// </summary>
    /// <param name="content">
    /// The content's JSON. It may be any bytes, and it has been read when this method returns.
    /// </param>
    /// <param name="contentPointer">
    /// Where the content stood in the message, as a JSON Pointer. Errors name that place.
    /// </param>
    /// <param name="output">Gets the result's JSON. If it is null, the result is dropped.</param>
    /// <param name="cancellationToken">Cancels the handler, and later its stream.</param>
    public ValueTask<CallOutcome> RunAsync(
        ReadOnlySpan<byte> content,
        string contentPointer,
        PooledBuffer? output,
        CancellationToken cancellationToken
    )
    {
        if (Refusal is { } refusal)
        {
            return new(CallOutcome.Failed(refusal));
        }

        // This lets the handler's code find its caller. It needs no undoing, because the caller is kept in an
        // AsyncLocal, whose value ends with the transport's async method that called this one.
        _caller!.MakeAmbient();
        if (_expiry is null || !_runner!.Served.IsStream)
        {
            return _runner!.RunAsync(content, contentPointer, new AdmittedCall(_caller, output, cancellationToken));
        }

        // A stream can outlive the caller's credentials, so it gets a token that is cancelled when they expire.
        var deadline = new StreamDeadline(_expiry, cancellationToken);
        ValueTask<CallOutcome> opening = _runner.RunAsync(
            content,
            contentPointer,
            new AdmittedCall(_caller, output, deadline.Token)
        );
        return AttachDeadlineAsync(opening, deadline);
    }

    private static async ValueTask<CallOutcome> AttachDeadlineAsync(
        ValueTask<CallOutcome> opening,
        StreamDeadline deadline
    )
    {
        CallOutcome outcome = await opening.ConfigureAwait(false);
        if (outcome.Stream is { } stream)
        {
            stream.EndAt(deadline);
        }
        else
        {
            await deadline.DisposeAsync().ConfigureAwait(false);
        }

        return outcome;
    }
}
