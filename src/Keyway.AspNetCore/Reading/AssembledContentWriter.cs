using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes a content's JSON for <see cref="ContentAssembler"/>. It takes each part of the content from the place that
/// the action's binding names: the route, the query, a header, a cookie or the body. A JSON body is left to
/// <see cref="JsonBodySplicer"/>.
/// </summary>
internal sealed class AssembledContentWriter(HttpBinding binding)
{
    private readonly RequestValueFinder _finder = new(binding);

    // In the order of the binding's values. A value that has no shortcut has null here.
    private readonly SimpleValue?[] _shortcuts = Array.ConvertAll(binding.Values, bound =>
        SimpleValue.For(bound, binding.Route)
    );
    private readonly BoundValue? _bodyProperty = binding.BodyProperty;

    /// <summary>The names of the fields that a form's type declares, each with whether it is required.</summary>
    private OrderedDictionary<string, bool> DeclaredFormFields => field ??= FindDeclaredFormFields();

    public void Write(Utf8JsonWriter writer, HttpRequest request, ParsedBody body)
    {
        switch (binding.Values)
        {
            case []:
                // The body is the whole content.
                WriteBody(writer, fieldName: null, request, body);
                break;

            case [{ Property: null }]:
                // One value of the route or the query is the whole content.
                WriteValueAt(writer, request, index: 0);
                break;

            default:
                WriteObjectFromSeveralPlaces(writer, request, body);
                break;
        }
    }

    private void WriteObjectFromSeveralPlaces(Utf8JsonWriter writer, HttpRequest request, ParsedBody body)
    {
        writer.WriteStartObject();
        for (int index = 0; index < binding.Values.Length; index++)
        {
            WriteValueAt(writer, request, index);
        }

        // The body is either one property, marked [InBody], or all the fields that have no other place (the "rest").
        if (!binding.RestIsBody)
        {
            WriteBody(writer, _bodyProperty?.Field, request, body);
        }
        else if (body.Kind == ParsedBodyKind.Form)
        {
            WriteFormFields(writer, body.Form!);
        }

        writer.WriteEndObject();
    }

    private void WriteValueAt(Utf8JsonWriter writer, HttpRequest request, int index)
    {
        BoundValue bound = binding.Values[index];
        if (bound.Place == Place.Body || _shortcuts[index]?.TryWrite(writer, request) == true)
        {
            return;
        }

        // A value with no property is the whole content.
        bool isRequired = bound.Property?.IsRequired ?? true;
        WriteValue(writer, bound.Property?.Name, bound, _finder.Find(request, bound), isRequired);
    }

    /// <summary>Writes the whole body as one value: as the named field, or else as the content itself.</summary>
    private void WriteBody(Utf8JsonWriter writer, string? fieldName, HttpRequest request, ParsedBody body)
    {
        if (body.Kind == ParsedBodyKind.Absent)
        {
            return;
        }

        if (fieldName is not null)
        {
            writer.WritePropertyName(fieldName);
        }

        switch (body.Kind)
        {
            case ParsedBodyKind.StreamedFile:
                body.File!.WriteTo(writer);
                break;

            case ParsedBodyKind.Form:
                writer.WriteStartObject();
                WriteFormFields(writer, body.Form!);
                writer.WriteEndObject();
                break;

            case ParsedBodyKind.Bytes:
                string? fileName = RequestFileName.Of(request.GetTypedHeaders().ContentDisposition);
                NonJsonBody.WriteAsJson(writer, binding.Body!.Kind, body.Bytes.Span, request.ContentType, fileName);
                break;
        }
    }

    private void WriteFormFields(Utf8JsonWriter writer, PostedForm form)
    {
        // A declared field is visited even if its name is not in the form, because an object's members may come under
        // other names. For example, the field "size" may come as size[min]=3, or as just min=3.
        IEnumerable<string> postedNames = form.Fields.Keys.Concat(form.Files.Keys);
        IEnumerable<string> names = DeclaredFormFields.Keys.Union(postedNames, StringComparer.OrdinalIgnoreCase);
        foreach (string name in names)
        {
            if (BelongsOutsideBody(name))
            {
                continue;
            }

            BoundValue bound = binding.FormField(name);
            UntypedValue value = form.Files.TryGetValue(name, out List<PostedFile>? files)
                ? new UntypedValue { Files = files }
                : StyleParser.FromPairs(bound, form.Fields, belongsToAnother: DeclaredFormFields.ContainsKey);
            WriteValue(writer, name, bound, value, isRequired: DeclaredFormFields.GetValueOrDefault(name));
        }
    }

    /// <summary>
    /// Whether a field in the body would set a part of the content that has another place, such as the route. Such a
    /// field is dropped, or else an id in the body would get past whatever was checked on the URL.
    /// </summary>
    private bool BelongsOutsideBody(string fieldName) => binding.RestIsBody && binding.IsBound(fieldName);

    /// <summary>Writes a value that came as text or files: as the named field, or else as the content itself.</summary>
    private void WriteValue(
        Utf8JsonWriter writer,
        string? fieldName,
        BoundValue bound,
        UntypedValue value,
        bool isRequired
    )
    {
        if (value.IsEmpty && !MeansEmptyList(bound, value, isRequired))
        {
            return;
        }

        if (fieldName is not null)
        {
            writer.WritePropertyName(fieldName);
        }

        // A value that is declared to travel as JSON, as in filter={"min":3}, needs no conversion.
        if (bound.Style == ValueStyle.Json && value.Texts is [var json])
        {
            writer.WriteRawValue(json.Length > 0 ? json : "null");
            return;
        }

        // The property is needed because it may have a converter of its own. A form field's BoundValue holds no
        // property, so that is looked up in the body's type.
        bool isFormField = bound.Place == Place.Body;
        JsonPropertyInfo? property = isFormField
            ? TextValueTypes.FindProperty(binding.BodyInfo, bound.Name)
            : bound.Property;
        UntypedValueWriter.Write(writer, value, bound.Info, property);
    }

    /// <summary>
    /// Whether a value with nothing in it is written as <c>[]</c> instead of being left out. That holds for a required
    /// list, and for a list that the request marks as empty with <c>name[]</c>.
    /// </summary>
    private static bool MeansEmptyList(BoundValue bound, UntypedValue empty, bool isRequired) =>
        (isRequired || empty.IsMarkedAsList) && TextValueTypes.IsList(bound.Info);

    private OrderedDictionary<string, bool> FindDeclaredFormFields()
    {
        IEnumerable<JsonPropertyInfo> properties = TextValueTypes
            .CasesOf(binding.BodyInfo)
            .SelectMany(unionCase => unionCase.Properties)
            .Where(JsonMembers.RoundTrips);

        // Several cases of a union may declare the same field. It is required if any of them requires it.
        OrderedDictionary<string, bool> isRequiredByName = [];
        foreach (JsonPropertyInfo property in properties)
        {
            isRequiredByName[property.Name] = property.IsRequired || isRequiredByName.GetValueOrDefault(property.Name);
        }

        return isRequiredByName;
    }
}
