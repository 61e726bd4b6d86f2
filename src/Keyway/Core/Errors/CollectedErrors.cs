using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Keyway;

/// <summary>Throws the errors of several runs that all took place, such as those of an event's subscribers.</summary>
[StackTraceHidden]
internal static class CollectedErrors
{
    /// <summary>Throws one error unchanged, and several as an <see cref="AggregateException"/>.</summary>
    /// <param name="errors">The errors, in the order of the runs.</param>
    /// <param name="runs">What ran, in words that the subject follows: "subscribers of".</param>
    /// <param name="subject">What the runs were for.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    public static void ThrowIfAny(
        List<Exception> errors,
        string runs,
        string subject,
        CancellationToken cancellationToken
    )
    {
        if (errors.Count == 0)
        {
            return;
        }

        // A caller that cancelled expects one OperationCanceledException, however many runs noticed.
        bool areAllCancellations =
            cancellationToken.IsCancellationRequested
            && errors.TrueForAll(error => error is OperationCanceledException);
        if (errors.Count == 1 || areAllCancellations)
        {
            ExceptionDispatchInfo.Throw(errors[0]);
        }

        throw new AggregateException($"{errors.Count} {runs} {subject} failed.", errors);
    }
}
