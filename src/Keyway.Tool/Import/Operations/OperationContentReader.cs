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
    MediaOfferReader offers,
    BodyTypeReader bodies,
    ImportReport report
)
{
    private const string BodyName = "body";

    public void Read(Operation operation)
    {
        // The envelope is made even if it ends up unused, because the types of the parameters are named after it.
        RecordType envelope = CreateEnvelope(operation);
        if (!operation.IsWebhook)
        {
            operation.Inputs.AddRange(new ParameterReader(operation, envelope, outline, types, report).ReadAll());
        }

        if (operation.Source.RequestBody is { } source && ReadBody(operation, source) is { } body)
        {
            operation.Inputs.Add(body);
        }

        SetContent(operation, envelope);
        if (!operation.HasEnvelope && operation.Inputs is [{ Binding: RequestBinding { AllowsReserved: true } }])
        {
            report.Warn(
                operation.Node,
                "Its path parameter is percent-encoded in full, although it allows reserved characters."
            );
        }
    }

    /// <summary>Gives a variant the body of another media type, beside the same parameters.</summary>
    public void ReplaceBody(Operation variant, TypedBody body)
    {
        variant.FormFields.Clear();
        ReplaceBody(variant, FieldFor(variant, body));
    }

    /// <summary>Gives a variant a content of its own, with the same parameters and this field for the body.</summary>
    public static void ReplaceBody(Operation variant, RecordField body)
    {
        // The fields are copied, because each gets its name in one record.
        RecordField[] parameters = [.. variant.Inputs.Where(input => input.Location != RequestLocation.Body)];
        variant.Inputs.Clear();
        variant.Inputs.AddRange(parameters.Append(body).Select(input => input with { }));
        SetContent(variant, CreateEnvelope(variant));
    }

    /// <summary>
    /// Where warnings about the body point. A form of OpenAPI 2.0 is only a list of parameters and has no node of its
    /// own, so its place is the operation.
    /// </summary>
    public DocumentNode PlaceOfBody(Operation operation) =>
        outline.NodeOfBody(operation.Source.RequestBody!) ?? operation.Node;

    private static RecordType CreateEnvelope(Operation operation)
    {
        var envelope = new RecordType(TransferMode.Text)
        {
            IsEnvelope = true,
            Docs = $"The parameters of {operation.Main.Key}.",
        };
        envelope.AddHint(operation.HintFor(key: "request", word: "Request"));
        return envelope;
    }

    private static void SetContent(Operation operation, RecordType envelope)
    {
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
        DocumentNode place = PlaceOfBody(operation);
        if (!operation.IsWebhook && (operation.Verb is "GET" or "HEAD" or "TRACE"))
        {
            report.Warn(place, $"The body is left out, because {operation.Verb} has none.");
            return null;
        }

        // A webhook's body is received, as a response is.
        TransferMode mode = operation.IsWebhook ? TransferMode.Response : TransferMode.Request;
        NameHint hint = operation.HintFor(BodyName, operation.IsWebhook ? "Payload" : "Body");
        TypedBody? body = bodies.ReadPreferred(offers.OfRequest(source), place, mode, hint);
        return body is null ? null : FieldFor(operation, body);
    }

    private RecordField FieldFor(Operation operation, TypedBody body)
    {
        DocumentNode place = PlaceOfBody(operation);
        SetBodyEncoding(operation, body, place);
        bool mustBeSent =
            operation.Source.RequestBody!.Required || operation.IsWebhook || HasRequiredSwaggerField(body);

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
