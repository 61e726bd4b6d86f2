using Keyway.Generator.Model;

namespace Keyway.Generator.Subscribers;

/// <summary>A class that implements at least one interface marked [Events], and that can have instances.</summary>
/// <param name="FullName">The class as generated code spells it.</param>
/// <param name="EventsInterfaces">The full names of its events interfaces that generated code can spell.</param>
/// <param name="WarningIds">The user's own warnings that naming these types raises.</param>
/// <param name="HasAttributeOfUser">Whether it has an attribute by which some other tool may register it.</param>
/// <param name="Summary">What the search for its registration needs to know.</param>
internal sealed record SubscriberClass(
    string FullName,
    EquatableArray<string> EventsInterfaces,
    EquatableArray<string> WarningIds,
    bool HasAttributeOfUser,
    SubscriberSummary Summary
);
