using Keyway.Http;
using Keyway.Shared;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Gives an operation its content. An action takes one argument, so the parameters and the body go into a record, the
/// envelope, unless there is just one of them and it needs no attribute.
/// </summary>
internal sealed class OperationContentReader(
    OpenApiOutline outline,
    TypeReader types,
    BodyTypeReader bodies,
    ImportReport report
)
{
    private const string BodyName = "body";

    public void Read(Operation operation)
    {
        // The envelope is made even if it ends up unused, because the types of the parameters are named after it.
        var envelope = new RecordType(TransferMode.Text)
        {
            IsEnvelope = true,
            Docs = $"The parameters of {operation.Key}.",
        };
        envelope.AddHint(operation.HintFor(key: "request", word: "Request"));

        if (!operation.IsWebhook)
        {
            operation.Inputs.AddRange(new ParameterReader(operation, envelope, outline, types, report).ReadAll());
        }

        if (operation.Source.RequestBody is { } source && ReadBody(operation, source) is { } body)
        {
            operation.Inputs.Add(body);
        }

        envelope.Fields.AddRange(operation.Inputs);
        operation.Content = operation.Inputs switch
        {
            [] => null,
            [var only] when CanStandAlone(only, operation) => only.Use.NullableIf(!only.IsRequired),
            _ => new TypeUse(envelope),
        };
    }

    /// <summary>Whether Keyway puts this input in the right place even if it is the whole content.</summary>
    private static bool CanStandAlone(RecordField input, Operation operation)
    {
        if (input.Location == RequestLocation.Body)
        {
            return operation.IsWebhook || RouteRules.HasBody(operation.Verb);
        }

        return input.Binding is RequestBinding { IsPlainPathValue: true };
    }

    private RecordField? ReadBody(Operation operation, IOpenApiRequestBody source)
    {
        // A form of OpenAPI 2.0 is only a list of parameters and has no node of its own. Warnings about it point to the
        // operation.
        DocumentNode? ownNode = outline.NodeOfBody(source);
        DocumentNode place = ownNode ?? operation.Node;
        if (!operation.IsWebhook && (operation.Verb is "GET" or "HEAD" or "TRACE"))
        {
            report.Warn(place, $"The body is left out, because {operation.Verb} has none.");
            return null;
        }

        // A webhook's body is received, as a response is.
        TransferMode mode = operation.IsWebhook ? TransferMode.Response : TransferMode.Request;
        NameHint hint = operation.HintFor(BodyName, operation.IsWebhook ? "Payload" : "Body");
        if (bodies.Read(source.Content, place, mode, hint) is not { } body)
        {
            return null;
        }

        SetBodyEncoding(operation, body, place);
        bool mustBeSent = source.Required || operation.IsWebhook || HasRequiredSwaggerField(body);

        // A body that may be null counts as an optional body, so the field is not required.
        return new RecordField(BodyName, body.Use.AsNotNullable(), IsRequired: mustBeSent && !body.Use.IsNullable)
        {
            Binding = new RequestBinding(RequestLocation.Body, BodyName),
            Docs = place == operation.Node ? null : place["description"]?.Text,
        };
    }

    /// <summary>OpenAPI 2.0 cannot say that a form is required, but only that some of its fields are.</summary>
    private bool HasRequiredSwaggerField(TypedBody body) =>
        outline.IsSwagger && body.Use.Type is RecordType form && form.Fields.Exists(field => field.IsRequired);

    private void SetBodyEncoding(Operation operation, TypedBody body, DocumentNode place)
    {
        operation.Consumes = body.MediaType;
        if (body.MediaType is BodyFormat.FormType or BodyFormat.MultipartType && body.Encodings is not null)
        {
            operation.FormFields.AddRange(
                body.Encodings.Select(field => ParameterStyles.ForFormField(field.Key, field.Value))
                    .OfType<FormFieldSetting>()
            );
        }

        if (operation.IsWebhook && body.MediaType is not null && !BodyFormat.IsJson(body.MediaType))
        {
            report.Warn(place, $"A webhook receiver takes only JSON, but this body is {body.MediaType}.");
        }
    }
}
