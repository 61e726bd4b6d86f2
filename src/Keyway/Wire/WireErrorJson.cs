using System.Text.Json;

namespace Keyway;

/// <summary>
/// Writes and reads the JSON fields of a <see cref="WireError"/>, such as <c>"kind": "refused", "reason": "busy"</c>.
/// Each transport puts these fields into an object of its own, and carries the error's message in its own way.
/// </summary>
internal static class WireErrorJson
{
    /// <summary>Appends the error as an object of its own, with its <c>message</c> and its fields.</summary>
    public static void WriteObject(this WireError error, PooledBuffer output)
    {
        using var writer = new Utf8JsonWriter(output);
        writer.WriteStartObject();
        writer.WriteString("message", error.Message);
        error.WriteFields(writer);
        writer.WriteEndObject();
    }

    /// <summary>Reads what <see cref="WriteObject"/> wrote. Gives null for any other bytes.</summary>
    public static WireError? ReadObject(ReadOnlySpan<byte> json, string defaultMessage)
    {
        try
        {
            JsonElement fields = JsonElement.Parse(
                json,
                new JsonDocumentOptions { MaxDepth = JsonSettings.LargestDepth }
            );
            return Read(fields, fields.StringProperty("message") ?? defaultMessage);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Writes the error's fields into an object that the caller has started.</summary>
    public static void WriteFields(this WireError error, Utf8JsonWriter writer)
    {
        writer.WriteString("kind", NameOf(error.Kind));
        if (error.Kind == ErrorKind.Refused)
        {
            writer.WriteString("reason", NameOf(error.Reason));
        }

        if (error.Code is not null)
        {
            writer.WriteString("code", error.Code);
        }

        if (error.Details is { } details)
        {
            writer.WritePropertyName("details");
            details.WriteTo(writer);
        }

        if (error.Errors is not null)
        {
            WriteErrors(writer, error.Errors);
        }
    }

    /// <summary>
    /// Reads what <see cref="WriteFields"/> wrote. Gives null for an object that another library wrote.
    /// </summary>
    public static WireError? Read(JsonElement fields, string message)
    {
        if (Parse<ErrorKind>(fields.StringProperty("kind")) is not { } kind)
        {
            return null;
        }

        string? code = fields.StringProperty("code");
        if (kind == ErrorKind.Failure && string.IsNullOrEmpty(code))
        {
            return null;
        }

        return new WireError(kind, message)
        {
            Code = code,
            Details = fields.TryGetProperty("details", out JsonElement details) ? details.Clone() : null,
            Errors = ReadErrors(fields),
            // A missing or unknown reason counts as Forbidden. Only a refusal uses the reason.
            Reason = Parse<RefusalReason>(fields.StringProperty("reason")) ?? RefusalReason.Forbidden,
        };
    }

    /// <summary>
    /// Reads the faults by field from an object's "errors", which ASP.NET Core's own problem details have too.
    /// </summary>
    public static Dictionary<string, string[]>? ReadErrors(JsonElement fields)
    {
        if (!fields.TryGetProperty("errors", out JsonElement errors) || errors.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        Dictionary<string, string[]> faultsByField = [];
        foreach (JsonProperty field in errors.EnumerateObject())
        {
            // A JSON object can repeat a name. The first one then wins.
            faultsByField.TryAdd(field.Name, ReadFaults(field.Value));
        }

        return faultsByField;
    }

    /// <summary>The value of an object's property if it is a string. Null for anything else.</summary>
    public static string? StringProperty(this JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object || !parent.TryGetProperty(name, out JsonElement value))
        {
            return null;
        }

        return value.ValueKind == JsonValueKind.String ? value.GetString() : null;
    }

    /// <summary>An enum's member as it travels: its name in snake_case.</summary>
    public static string NameOf<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static TEnum? Parse<TEnum>(string? name)
        where TEnum : struct, Enum
    {
        foreach (TEnum value in Enum.GetValues<TEnum>())
        {
            if (NameOf(value) == name)
            {
                return value;
            }
        }

        return null;
    }

    // Some servers give a field's only fault as a plain value, and not as an array.
    private static string[] ReadFaults(JsonElement faults)
    {
        if (faults.ValueKind != JsonValueKind.Array)
        {
            return [faults.ToString()];
        }

        return [.. faults.EnumerateArray().Select(fault => fault.ToString())];
    }

    private static void WriteErrors(Utf8JsonWriter writer, IReadOnlyDictionary<string, string[]> faultsByField)
    {
        writer.WriteStartObject("errors");
        foreach (var (field, faults) in faultsByField)
        {
            writer.WriteStartArray(field);
            foreach (string fault in faults)
            {
                writer.WriteStringValue(fault);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }
}
