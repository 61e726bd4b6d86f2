using Keyway.Http;

namespace Keyway.Tool.OpenApi;

/// <summary>Tells where in a result the parts of the next action's content stand, as JSON Pointers.</summary>
/// <param name="link">A link that has a <c>From</c>.</param>
/// <param name="pointerTo">Gives the pointer to a member of the result, or null if that member is not serialized.</param>
internal sealed class LinkSources(Link link, Func<string, string?> pointerTo)
{
    /// <summary>The pointer to the whole content. Null if no one member of the result is that content.</summary>
    public string? PointerOfContent() => link.Target.HasParameterList ? null : pointerTo(link.From!);

    /// <summary>The pointer to one value of the next request, or null if the result does not have that value.</summary>
    public string? PointerOf(BoundValue value)
    {
        // For an action with several parameters, From lists a member for each of the first ones: "Id, Version".
        if (link.Target.HasParameterList)
        {
            string[] members = link.From!.Split(',', StringSplitOptions.TrimEntries);
            string? member = members.ElementAtOrDefault(value.Property!.AssociatedParameter!.Position);
            return member is null ? null : pointerTo(member);
        }

        // A value without a property is the whole content.
        string step = value.Property is null ? "" : JsonPointer.Step(value.Field);
        return PointerOfContent() is { } content ? content + step : null;
    }
}
