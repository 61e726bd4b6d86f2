using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.JsonRpc;

/// <summary>
/// Tells which member of a content stands at which place in positional "params". Sending and receiving both ask here,
/// so they cannot disagree.
/// </summary>
internal static class ParamPositions
{
    private static readonly ConditionalWeakTable<JsonTypeInfo, JsonPropertyInfo[]> MarkedContents = [];

    /// <summary>
    /// Gives the metadata of a content whose array of "params" always holds values by position. That is an object marked
    /// [PositionalParams], or the content of an action with several parameters. Null for any other content.
    /// </summary>
    public static JsonTypeInfo? MarkedObjectOf(ActionInfo action, JsonTypeInfo? content)
    {
        if (content is null || !(action.HasPositionalParams || action.HasParameterList))
        {
            return null;
        }

        // The metadata of a nullable struct does not list the struct's members.
        bool isObject = content.Kind == JsonTypeInfoKind.Object;
        if (isObject && Nullable.GetUnderlyingType(content.Type) is { } underlying)
        {
            return content.Options.GetTypeInfo(underlying);
        }

        return isObject ? content : null;
    }

    /// <summary>Gives the members of an action's content that have a position, in their order.</summary>
    public static JsonPropertyInfo[] Of(ActionInfo action, JsonTypeInfo? content)
    {
        if (MarkedObjectOf(action, content) is { } marked)
        {
            return MarkedContents.GetValue(marked, InConstructorOrder);
        }

        return content is null ? [] : Find(content);
    }

    /// <summary>Gives the constructor's parameter for a member, or null if that cannot be told.</summary>
    public static ParameterInfo? ParameterOf(JsonPropertyInfo property)
    {
        if (property.AssociatedParameter?.AttributeProvider is ParameterInfo known)
        {
            return known;
        }

        // The serializer calls no constructor of a struct, so the parameter is looked up by name.
        return JsonMembers.ConstructorParameters(property, property.DeclaringType).FirstOrDefault();
    }

    private static JsonPropertyInfo[] Find(JsonTypeInfo content)
    {
        // The serializer fills a struct through its properties, which usually stand in the order of its constructor.
        if (content.Type.IsValueType)
        {
            return [.. content.Properties.Where(property => property.Set is not null)];
        }

        return SetByConstructor(content);
    }

    private static JsonPropertyInfo[] SetByConstructor(JsonTypeInfo content)
    {
        IEnumerable<JsonPropertyInfo> properties = content.Properties.Where(property =>
            property.AssociatedParameter is { IsMemberInitializer: false }
        );
        return [.. properties.OrderBy(property => property.AssociatedParameter!.Position)];
    }

    // A marked struct has its constructor's order even if [JsonPropertyOrder] gives its properties another.
    private static JsonPropertyInfo[] InConstructorOrder(JsonTypeInfo content)
    {
        JsonPropertyInfo[] setByConstructor = SetByConstructor(content);
        if (setByConstructor.Length > 0)
        {
            return setByConstructor;
        }

        return [.. Find(content).OrderBy(property => ParameterOf(property)?.Position ?? int.MaxValue)];
    }
}
