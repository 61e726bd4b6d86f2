using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>
/// The shortcut for the usual value of a route, a query or a header: one text in the default style. It writes what
/// <see cref="RequestValueFinder"/> and <see cref="UntypedValueWriter"/> would, but asks about the type only once.
/// </summary>
internal sealed class SimpleValue
{
    private readonly BoundValue _bound;
    private readonly HttpRoute _route;
    private readonly JsonEncodedText? _fieldName;
    private readonly SimpleKind _kind;

    private SimpleValue(BoundValue bound, HttpRoute route, Type type)
    {
        _bound = bound;
        _route = route;
        _fieldName = bound.Property is null ? null : JsonEncodedText.Encode(bound.Field);
        _kind = KindOf(type);
    }

    private enum SimpleKind
    {
        Text,
        Number,
        Other,
    }

    /// <summary>Gives the shortcut for a value, or null if the value may be a list, an object or a union.</summary>
    public static SimpleValue? For(BoundValue bound, HttpRoute route)
    {
        if (bound.Place == Place.Body || !bound.IsPlain)
        {
            return null;
        }

        JsonTypeInfo[] cases = [.. TextValueTypes.CasesOf(bound.Info)];
        return cases is [{ Kind: JsonTypeInfoKind.None } only] ? new SimpleValue(bound, route, only.Type) : null;
    }

    /// <summary>Writes the value if the request has it. Gives false, and writes nothing, if it came twice.</summary>
    public bool TryWrite(Utf8JsonWriter writer, HttpRequest request)
    {
        StringValues texts = _bound.Place switch
        {
            Place.Route => RouteValueDecoder.Decode(request, _route, _bound.Name),
            Place.Query => request.Query[_bound.Name],
            _ => request.Headers[_bound.Name],
        };
        if (texts is not [{ } text])
        {
            return texts.Count == 0;
        }

        if (_fieldName is { } fieldName)
        {
            writer.WritePropertyName(fieldName);
        }

        WriteText(writer, text);
        return true;
    }

    private void WriteText(Utf8JsonWriter writer, string text)
    {
        if (_kind == SimpleKind.Text)
        {
            writer.WriteStringValue(text);
        }
        else if (_kind == SimpleKind.Number && TextAsJson.IsNumber(text))
        {
            writer.WriteRawValue(text, skipInputValidation: true);
        }
        else
        {
            TextAsJson.Write(writer, text, _bound.Info, _bound.Property);
        }
    }

    private static SimpleKind KindOf(Type type)
    {
        if (type == typeof(string))
        {
            return SimpleKind.Text;
        }

        return TextAsJson.IsNumberType(type) ? SimpleKind.Number : SimpleKind.Other;
    }
}
