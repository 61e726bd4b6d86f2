using System.Collections;
using System.Diagnostics;

namespace Keyway;

/// <summary>The rules for publishing one value, which a dispatcher and the container's publisher share.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal static class Publication
{
    /// <summary>Raises the events one by one, whatever the earlier ones do, and then throws their errors.</summary>
    /// <param name="events">The events that take the value.</param>
    /// <param name="raise">Raises one event.</param>
    /// <param name="sender">What the events are raised through: a dispatcher, or the services that have one.</param>
    /// <param name="fact">The value.</param>
    /// <param name="cancellationToken">The caller's token.</param>
    [DebuggerNonUserCode]
    public static async ValueTask RaiseEachAsync<TRaiser, TSender>(
        TRaiser[] events,
        Func<TRaiser, TSender, object, CancellationToken, ValueTask> raise,
        TSender sender,
        object fact,
        CancellationToken cancellationToken
    )
    {
        List<Exception>? errors = null;
        foreach (TRaiser raiser in events)
        {
            try
            {
                await raise(raiser, sender, fact, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                errors ??= [];
                errors.Add(error);
            }
        }

        if (errors is not null)
        {
            CollectedErrors.ThrowIfAny(errors, "events for", TypeNames.Of(fact.GetType()), cancellationToken);
        }
    }

    /// <summary>Fails the publishing of a value that no event of these schemas takes.</summary>
    public static ValueTask RefuseAsync(object fact, IEnumerable<SchemaEvents> schemas)
    {
        string schemaNames = string.Join(" or ", schemas.Select(schema => schema.SchemaName));
        string cause = $"No event of {schemaNames} takes {TypeNames.Of(fact.GetType())}, so it was not published.";
        return ValueTask.FromException(new InvalidOperationException($"{cause} {RemedyFor(fact)}"));
    }

    private static string RemedyFor(object fact) =>
        fact switch
        {
            IMessage or ActionInfo => "Publish the content alone, or use SendAsync.",
            ICollection => "Publish its items one by one.",
            _ => "Declare an event for it, or for a base type, in an [Events] interface.",
        };
}
