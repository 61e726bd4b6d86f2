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

        // From names the member of the result that is the next action's content, such as "Customer.Id".
        string? contentPointer = link.From is null ? null : PointerTo(link.From, source.Info.ResultType!);
        if (contentPointer is null)
        {
            return openApiLink;
        }

        HttpBinding target = schema.Actions.First(action => action.Info == link.Target).Http;
        openApiLink.Parameters = new Dictionary<string, RuntimeExpressionAnyWrapper>();
        foreach (BoundValue value in target.Values.Where(value => value.Place != Place.Body))
        {
            string name = paths.ParameterName(target.Route, value);
            openApiLink.Parameters.Add(name, FromResponseBody(contentPointer + PointerWithinContent(value)));
        }

        // The target's body is either the content's remaining fields, or one property that is marked [InBody].
        if (target.RestIsBody)
        {
            openApiLink.RequestBody = FromResponseBody(contentPointer);
        }
        else if (target.BodyProperty is { } body)
        {
            openApiLink.RequestBody = FromResponseBody(contentPointer + PointerWithinContent(body));
        }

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

    // A value without a property is the whole content.
    private static string PointerWithinContent(BoundValue value) =>
        value.Property is null ? "" : JsonPointer.Step(value.Field);

    private static RuntimeExpressionAnyWrapper FromResponseBody(string pointer) =>
        new() { Expression = RuntimeExpression.Build($"$response.body#{pointer}") };
}
