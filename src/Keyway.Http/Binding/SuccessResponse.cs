using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// A response that means that an action succeeded. Most actions have a single such response, whose body is the whole
/// result. If the result has properties marked [InResponse], each of those properties has a response with its own
/// status, such as 200 or 201.
/// </summary>
/// <param name="Status">The response's status.</param>
/// <param name="Field">The result's field that the response stands for, or null for the whole result.</param>
/// <param name="Type">The type of the body, or null if the response has no body.</param>
/// <param name="Body">The format of the body, or null if the response has no body.</param>
internal sealed record SuccessResponse(int Status, string? Field, Type? Type, BodyFormat? Body)
{
    /// <summary>Whether this response also stands for each status of success that the action does not list.</summary>
    public bool IsDefault { get; init; } = true;

    /// <summary>How the items travel, if the result is a stream. <see cref="Body"/> then describes one item.</summary>
    public StreamFormat? Stream { get; init; }

    /// <summary>Whether the response is the whole result: as JSON, as Keyway's own events, or as no body.</summary>
    public bool IsPlain =>
        Field is null
        && (Body is null || Body.Kind == BodyKind.Json)
        && (Stream is null || Stream.Kind == StreamKind.Keyway);

    /// <summary>Lists an action's successful responses. There is always at least one.</summary>
    public static SuccessResponse[] AllOf(ActionInfo action, HttpRoute route, JsonContract contract)
    {
        var stream = StreamFormat.Of(action);

        // [InResponse] counts only for an action that has an [Http] attribute and is no stream.
        bool mayHaveSeveral = route.Declared is not null && action.ItemType is null;
        if (mayHaveSeveral && contract.Find(action.ResultType) is { } result)
        {
            SuccessResponse[] declared =
            [
                .. result.Properties.SelectMany(property => DeclaredOn(property, action, contract)),
            ];
            if (declared.Length > 0)
            {
                return declared;
            }
        }

        Type? bodyType = action.ItemType ?? action.ResultType;
        BodyFormat? format = FormatOf(action, route.Declared?.Produces, bodyType, contract);
        return [new SuccessResponse(route.Status, Field: null, bodyType, format) { Stream = stream }];
    }

    private static IEnumerable<SuccessResponse> DeclaredOn(
        JsonPropertyInfo property,
        ActionInfo action,
        JsonContract contract
    )
    {
        // A bool property stands for a status that has no body, such as 204. It is true when that status is sent.
        Type? bodyType = property.PropertyType == typeof(bool) ? null : property.PropertyType;
        foreach (InResponseAttribute declared in JsonMembers.Attributes(property).OfType<InResponseAttribute>())
        {
            BodyFormat? format = FormatOf(action, declared.Produces, bodyType, contract);
            yield return new SuccessResponse(declared.Status, property.Name, bodyType, format)
            {
                IsDefault = declared.IsDefault,
            };
        }
    }

    private static BodyFormat? FormatOf(ActionInfo action, string? mediaType, Type? bodyType, JsonContract contract)
    {
        if (bodyType is null)
        {
            return null;
        }

        BodyFormat? streamed = action.ItemType is null
            ? BodyFormat.OfStreamed(contract.Find(bodyType), mediaType)
            : null;
        return streamed ?? BodyFormat.Of(action, mediaType, bodyType, mayBeForm: false);
    }
}
