using Keyway.Http;
using Keyway.Shapes;

namespace Keyway.Tool.Describing;

/// <summary>All that an export says about one action of a <see cref="SchemaDescription"/>.</summary>
/// <param name="Shapes">What the action's content, result and failures look like on the wire.</param>
/// <param name="Summary">The summary from the XML docs of the action's method.</param>
/// <param name="Http">The action's route, and where each part of its content goes in a request.</param>
/// <param name="Links">The action's links, without those whose target is not exported.</param>
internal sealed record ActionDescription(ActionShapes Shapes, string? Summary, HttpBinding Http, Link[] Links)
{
    public ActionInfo Info => Shapes.Action;

    public bool IsStream => Info.ItemType is not null;

    public bool IsObsolete => Info.Attributes.OfType<ObsoleteAttribute>().Any();
}
