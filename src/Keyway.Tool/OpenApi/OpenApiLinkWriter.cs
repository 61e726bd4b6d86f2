using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Keyway.Tool.Describing;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes an action's links as OpenAPI Link objects. A link names the operation that follows. If the link takes that
/// operation's content from the result, it also says where each value comes from: <c>"id": "$response.body#/id"</c>.
/// </summary>
internal sealed class OpenApiLinkWriter(SchemaDescription schema, OpenApiPathTemplates paths)
{
    /// <summary>Writes all links of an action, by name.</summary>
    public Dictionary<string, IOpenApiLink> Write(ActionDescription action) =>
        action.Links.ToDictionary(link => link.Name, link => WriteLink(action, link));

    private IOpenApiLink WriteLink(ActionDescription source, Link link)
    {
        var openApiLink = new OpenApiLink { OperationId = OpenApiWriter.OperationId(link.Target) };

        if (link.From is null)
        {
            return openApiLink;
        }

        var sources = new LinkSources(link, memberPath => PointerTo(memberPath, source.Info.ResultType!));
        HttpBinding target = schema.Actions.First(action => action.Info == link.Target).Http;
        foreach (BoundValue value in target.Values.Where(value => value.Place != Place.Body))
        {
            if (sources.PointerOf(value) is { } pointer)
            {
                openApiLink.Parameters ??= new Dictionary<string, RuntimeExpressionAnyWrapper>();
                openApiLink.Parameters.Add(paths.ParameterName(target.Route, value), FromResponseBody(pointer));
            }
        }

        // The target's body is either one property that is marked [InBody], or the content's remaining fields.
        string? restPointer = target.RestIsBody ? sources.PointerOfContent() : null;
        string? bodyPointer = target.BodyProperty is { } body ? sources.PointerOf(body) : restPointer;
        openApiLink.RequestBody = bodyPointer is null ? null : FromResponseBody(bodyPointer);
        return openApiLink;
    }

    /// <summary>
    /// Turns a path of C# members, such as <c>Customer.Id</c>, into a JSON Pointer, such as <c>/customer/id</c>. Gives
    /// null if one of the members is not serialized.
    /// </summary>
    private string? PointerTo(string memberPath, Type resultType)
    {
        string pointer = "";
        Type owner = resultType;
        foreach (string memberName in memberPath.Split('.'))
        {
            if (FindSerializedProperty(owner, memberName) is not { } property)
            {
                return null;
            }

            pointer += JsonPointer.Step(property.Name);
            owner = property.PropertyType;
        }

        return pointer;
    }

    private JsonPropertyInfo? FindSerializedProperty(Type owner, string memberName)
    {
        if (!schema.Contract.Options.TryGetTypeInfo(Nullable.GetUnderlyingType(owner) ?? owner, out JsonTypeInfo? info))
        {
            return null;
        }

        return info.Properties.FirstOrDefault(property =>
            property.Get is not null && JsonMembers.NameOf(property) == memberName
        );
    }

    private static RuntimeExpressionAnyWrapper FromResponseBody(string pointer) =>
        new() { Expression = RuntimeExpression.Build($"$response.body#{pointer}") };
}
