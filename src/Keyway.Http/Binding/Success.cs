using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>One way for an action to succeed.</summary>
/// <param name="Status">The reply's status.</param>
/// <param name="Field">The field of the result that it stands for, or null for the whole result.</param>
/// <param name="Type">The type of the body, if it has one.</param>
/// <param name="Body">How that type is a body.</param>
internal sealed record Success(int Status, string? Field, Type? Type, BodyFormat? Body)
{
    /// <summary>Whether it takes the statuses that no other has.</summary>
    public bool IsDefault { get; init; } = true;

    /// <summary>Whether the reply is the result's JSON as it is, or nothing.</summary>
    public bool IsPlain => Field is null && Body?.Kind is null or BodyKind.Json;

    public static Success[] Of(ActionInfo action, HttpRoute route, JsonTypeInfo? result)
    {
        Success[] several =
            route.Declared is null || result is null
                ? []
                :
                [
                    .. result.Properties.SelectMany(property =>
                        JsonMembers
                            .Attributes(property)
                            .OfType<InResponseAttribute>()
                            .Select(declared =>
                                Create(
                                    declared.Status,
                                    property.Name,
                                    property.PropertyType == typeof(bool) ? null : property.PropertyType,
                                    declared.Produces
                                ) with
                                {
                                    IsDefault = declared.IsDefault,
                                }
                            )
                    ),
                ];
        return several.Length > 0
            ? several
            : [Create(route.Status, null, action.ItemType ?? action.ResultType, route.Declared?.Produces)];

        Success Create(int status, string? field, Type? type, string? mediaType) =>
            new(status, field, type, type is null ? null : BodyFormat.Of(action, mediaType, type, mayBeForm: false));
    }
}
