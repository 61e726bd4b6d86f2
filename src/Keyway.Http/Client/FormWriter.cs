using System.Text;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Writes a JSON object as a request's form, either URL-encoded or multipart. A <see cref="ValueSpeller"/> turns each
/// field into text, in the style that the field declares: a list may be <c>id=3&amp;id=4</c> or <c>id=3,4</c>. In a
/// multipart form, each file is a part of its own.
/// </summary>
/// <param name="binding">Knows the type and the style of each field.</param>
/// <param name="mediaType">The form's media type.</param>
/// <param name="parts">Makes the parts, and the errors.</param>
internal sealed class FormWriter(HttpBinding binding, string mediaType, BodyPartFactory parts)
{
    public HttpContent WriteUrlEncoded(JsonElement body)
    {
        List<SpelledPair> pairs = [];
        foreach (JsonProperty property in FieldsToSend(body))
        {
            BoundValue field = binding.FormField(property.Name);
            pairs.AddRange(Spell(field, property.Value, ValueSpeller.UrlEscape));
        }

        byte[] bytes = Encoding.UTF8.GetBytes(string.Join('&', pairs));
        return BodyPartFactory.FromBytes(bytes, mediaType);
    }

    public HttpContent WriteMultipart(JsonElement body, AttachedFiles? files)
    {
        var form = new MultipartFormDataContent { HeaderEncodingSelector = static (_, _) => Encoding.UTF8 };
        foreach (JsonProperty property in FieldsToSend(body))
        {
            BoundValue field = binding.FormField(property.Name);
            JsonElement[] items = ValueSpeller.ItemsOrSelf(property.Value);
            if (TextValueTypes.MayBeStreamed(field.Info) && items.All(AttachedFiles.IsReference))
            {
                AddStreamedParts(form, field, items.Select(item => files!.TakeToSend(item)));
            }
            else if (TextValueTypes.MayBeFile(field.Info) && items.All(IsFile))
            {
                AddFileParts(form, field, items);
            }
            else
            {
                AddTextParts(form, field, property.Value);
            }
        }

        // For a form with no parts, the framework would write one empty part. So send only the closing boundary.
        if (!form.Any())
        {
            return BodyPartFactory.FromBytes("--empty--\r\n"u8.ToArray(), mediaType + "; boundary=empty");
        }

        return form;
    }

    private IEnumerable<JsonProperty> FieldsToSend(JsonElement body)
    {
        if (body.ValueKind != JsonValueKind.Object)
        {
            string reason = $"A form is made from an object, not from {JsonText.Describe(body.ValueKind)}.";
            throw parts.Refuse(field: "", reason);
        }

        return body.EnumerateObject().Where(BelongsInForm);
    }

    private bool BelongsInForm(JsonProperty property)
    {
        if (property.Value.ValueKind == JsonValueKind.Null)
        {
            return false;
        }

        bool goesElsewhere = binding.RestIsBody && binding.IsBound(property.Name);
        return !goesElsewhere;
    }

    private IEnumerable<SpelledPair> Spell(BoundValue field, JsonElement json, Func<string, string> escape) =>
        new ValueSpeller(field, escape, reason => parts.Refuse(field.Name, reason)).AsPairs(json);

    private static bool IsFile(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(FileData.DataField, out _);

    private static string DefaultTypeOf(BoundValue field) =>
        (field.Declared as FormFieldAttribute)?.MediaType ?? BodyFormat.BytesType;

    private void AddStreamedParts(MultipartContent form, BoundValue field, IEnumerable<StreamedFile> files)
    {
        foreach (StreamedFile file in files)
        {
            HttpContent part = parts.FromStream(file, DefaultTypeOf(field), field.Name);
            AddPart(form, part, field.Name, file.FileName ?? field.Name);
        }
    }

    private void AddFileParts(MultipartContent form, BoundValue field, JsonElement[] files)
    {
        foreach (JsonElement file in files)
        {
            HttpContent part = parts.FromFile(file, DefaultTypeOf(field), field.Name);

            // Servers tell a file from a text by its file name, so a file that has no name gets the field's name.
            string fileName = file.StringProperty(FileData.FileNameField) ?? field.Name;
            AddPart(form, part, field.Name, fileName);
        }
    }

    private void AddTextParts(MultipartContent form, BoundValue field, JsonElement json)
    {
        bool isJson = IsSpelledAsJson(field);
        foreach (SpelledPair pair in Spell(field, json, ValueSpeller.NoEscape))
        {
            byte[] bytes = Encoding.UTF8.GetBytes(pair.Text);
            HttpContent part = isJson
                ? BodyPartFactory.FromBytes(bytes, BodyFormat.Json.MediaType)
                : new ByteArrayContent(bytes);
            AddPart(form, part, pair.Name, fileName: null);
        }
    }

    private static bool IsSpelledAsJson(BoundValue field)
    {
        if (field.Declared is not null)
        {
            return field.Style == ValueStyle.Json;
        }

        // With no declared style, an object is JSON, and so is each object in a list.
        return TextValueTypes.IsObject(TextValueTypes.ItemTypeOf(field.Info) ?? field.Info);
    }

    /// <summary>
    /// Adds a part, and spells its names as browsers do. The framework would write a name outside ASCII in a way that
    /// RFC 7578 forbids.
    /// </summary>
    private static void AddPart(MultipartContent form, HttpContent part, string name, string? fileName)
    {
        string disposition = $"form-data; name={Quote(name)}";
        if (fileName is not null)
        {
            disposition += $"; filename={Quote(fileName)}";
        }

        part.Headers.TryAddWithoutValidation("Content-Disposition", disposition);
        form.Add(part);
    }

    private static string Quote(string name) => "\"" + string.Concat(name.Select(EscapeInQuotes)) + "\"";

    private static string EscapeInQuotes(char character)
    {
        bool needsEscape = character is '"' or '\\' || char.IsControl(character);
        return needsEscape ? Uri.EscapeDataString(character.ToString()) : character.ToString();
    }
}
