using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Keyway.Tool.Describing;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>Writes links as Link objects.</summary>
/// <param name="schema">The schema.</param>
/// <param name="nameOf">A value's name in the document.</param>
internal sealed class LinkWriter(SchemaDescription schema, Func<HttpBinding, BoundValue, string> nameOf)
{
    /// <summary>A link whose content comes from the result binds it wherever the target takes it: whole, or field by field.</summary>
    public OpenApiLink Write(ActionDescription action, Link link)
    {
        var written = new OpenApiLink { OperationId = OpenApiWriter.OperationId(link.Target) };
        if (link.From is null || Pointer(action.Info.ResultType!, link.From) is not { } pointer)
        {
            return written;
        }

        HttpBinding target = schema.Actions.First(candidate => candidate.Info == link.Target).Http;
        written.Parameters = target
            .Values.Where(value => value.Place != Place.Body)
            .ToDictionary(value => nameOf(target, value), From);
        written.RequestBody =
            target.RestIsBody ? From(null)
            : target.OwnBody is { } body ? From(body)
            : null;
        return written;

        RuntimeExpressionAnyWrapper From(BoundValue? value) =>
            new()
            {
                Expression = RuntimeExpression.Build(
                    $"$response.body#{pointer}{(value?.Property is null ? "" : JsonPointer.Step(value.Field))}"
                ),
            };
    }

    /// <summary>The place in JSON of a member given by its C# names, or null if it is not serialized.</summary>
    private string? Pointer(Type type, string members) =>
        schema.Contract.Options.TryGetTypeInfo(Nullable.GetUnderlyingType(type) ?? type, out JsonTypeInfo? info)
        && members.Split('.', 2) is var names
        && info.Properties.FirstOrDefault(property =>
            property.Get is not null && JsonMembers.NameOf(property) == names[0]
        )
            is { } first
        && (names.Length == 1 ? "" : Pointer(first.PropertyType, names[1])) is { } rest
            ? JsonPointer.Step(first.Name) + rest
            : null;
}
