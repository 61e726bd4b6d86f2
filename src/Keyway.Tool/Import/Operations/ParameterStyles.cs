using System.Net.Http.Headers;
using Keyway.Http;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>How a document says that a list or an object is spelled as text.</summary>
/// <param name="Style">The style, such as <c>id=3,4</c> or <c>id=3|4</c>.</param>
/// <param name="Explode">Whether each item is spelled on its own, as in <c>id=3&amp;id=4</c>.</param>
internal readonly record struct DocumentStyle(ParameterStyle Style, bool Explode);

/// <summary>Translates OpenAPI's styles of parameters and form fields into settings of Keyway's attributes.</summary>
internal static class ParameterStyles
{
    /// <summary>
    /// Reads the <c>collectionFormat</c> of OpenAPI 2.0 from the document itself. Microsoft.OpenApi drops its default,
    /// which differs from that of later versions.
    /// </summary>
    public static DocumentStyle ReadSwagger(DocumentNode parameter, ImportReport report)
    {
        string? format = parameter["collectionFormat"]?.Text;
        bool isInQueryOrForm = parameter["in"]?.Text is "query" or "formData";
        bool isSupported = format switch
        {
            null or "csv" => true,
            "multi" or "ssv" or "pipes" => isInQueryOrForm,
            _ => false,
        };
        if (!isSupported)
        {
            report.Warn(parameter, $"Its items are joined with commas, because {format} has no counterpart here.");
        }

        if (!isInQueryOrForm)
        {
            return new DocumentStyle(ParameterStyle.Simple, Explode: false);
        }

        ParameterStyle style = format switch
        {
            "ssv" => ParameterStyle.SpaceDelimited,
            "pipes" => ParameterStyle.PipeDelimited,
            _ => ParameterStyle.Form,
        };

        // Only an array has a collectionFormat. Any other type is exploded, as the form style is by default.
        return new DocumentStyle(style, Explode: format == "multi" || parameter["type"]?.Text != "array");
    }

    /// <summary>The setting for a parameter, or null if Keyway spells its values that way by default.</summary>
    /// <param name="stated">The style in the document.</param>
    /// <param name="location">Where the parameter goes.</param>
    /// <param name="type">The parameter's type.</param>
    public static StyleSetting? ForParameter(DocumentStyle stated, RequestLocation location, CSharpType type)
    {
        ValueStyle usual = location is RequestLocation.Path or RequestLocation.Header
            ? ValueStyle.Simple
            : ValueStyle.Form;
        ValueStyle style = Translate(stated.Style) ?? usual;
        if (IsSingleValue(type))
        {
            // Label (.3) and matrix (;id=3) put a prefix even before a single value. The other styles differ only in
            // how they join items, so a single value needs no setting for them.
            return style is ValueStyle.Label or ValueStyle.Matrix ? new StyleSetting(style) : null;
        }

        // Keyway's default for a list of single values is the exploded form style: id=3&id=4.
        bool isPlainList = type is ArrayType list && IsSingleValue(list.Item.Type);
        if (isPlainList && style == ValueStyle.Form && stated.Explode)
        {
            return null;
        }

        // Any other list or object needs a stated style. Explode is true by default only in the form style, and is
        // stated if the document differs from that default. It is never stated for deepObject.
        bool explodesByDefault = style == ValueStyle.Form;
        bool mustStateExplode = style != ValueStyle.DeepObject && stated.Explode != explodesByDefault;
        return new StyleSetting(style, mustStateExplode ? stated.Explode : null);
    }

    /// <summary>The setting for a field of a form, or null if its encoding says nothing that Keyway can use.</summary>
    public static FormFieldSetting? ForFormField(string name, OpenApiEncoding encoding)
    {
        if (encoding.Style is { } stated)
        {
            bool explode = encoding.Explode ?? (stated == ParameterStyle.Form);
            return new FormFieldSetting(name, new StyleSetting(Translate(stated) ?? ValueStyle.Form, explode))
            {
                AllowsReserved = encoding.AllowReserved == true,
            };
        }

        // The document may list several types, as in "image/png, image/jpeg". A part has one, so the first is used.
        string mediaType = BodyFormat.BareMediaType(encoding.ContentType?.Split(',')[0]);
        if (BodyFormat.IsJson(mediaType))
        {
            return new FormFieldSetting(name, new StyleSetting(ValueStyle.Json));
        }

        bool isRange = mediaType.Contains('*', StringComparison.Ordinal);
        bool isOneType = !isRange && MediaTypeHeaderValue.TryParse(mediaType, out _);
        return isOneType ? new FormFieldSetting(name, MediaType: mediaType) : null;
    }

    /// <summary>Gives null for the cookie style, which Keyway does not have.</summary>
    private static ValueStyle? Translate(ParameterStyle style) =>
        style switch
        {
            ParameterStyle.Simple => ValueStyle.Simple,
            ParameterStyle.Label => ValueStyle.Label,
            ParameterStyle.Matrix => ValueStyle.Matrix,
            ParameterStyle.Form => ValueStyle.Form,
            ParameterStyle.SpaceDelimited => ValueStyle.SpaceDelimited,
            ParameterStyle.PipeDelimited => ValueStyle.PipeDelimited,
            ParameterStyle.DeepObject => ValueStyle.DeepObject,
            _ => null,
        };

    private static bool IsSingleValue(CSharpType type) =>
        type switch
        {
            StringEnumType or IntegerEnumType => true,
            BuiltinType => type != BuiltinType.JsonElement && type != BuiltinType.FileData,
            _ => false,
        };
}
