using System.Globalization;
using System.Text.Json;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>Sets a response's headers from the properties of a result that are marked [InHeader].</summary>
internal static partial class ResponseHeaderWriter
{
    /// <summary>Sets each header that the result has a value for, and lists those that cannot hold their value.</summary>
    public static List<BoundValue> Write(HttpResponse response, BoundValue[] headers, JsonElement result)
    {
        List<BoundValue> leftOut = [];
        foreach (BoundValue header in headers.Where(ResponseHeaders.CanBeSet))
        {
            if (ValuePicker.Find(header, result) is not { } value)
            {
                continue;
            }

            if (Spell(header, value) is not { } lines)
            {
                leftOut.Add(header);
            }
            else if (ResponseHeaders.HasLinePerItem(header))
            {
                response.Headers.Append(header.Name, lines);
            }
            else
            {
                response.Headers[header.Name] = lines;
            }
        }

        return leftOut;
    }

    [LoggerMessage(40, LogLevel.Warning, "{Action} sent a value only in its body. {Reason}")]
    public static partial void HeaderLeftOut(this ILogger logger, string action, string reason);

    private static StringValues? Spell(BoundValue header, JsonElement value)
    {
        bool isText = value.ValueKind == JsonValueKind.String;
        if (isText && ResponseHeaders.IsHttpDate(header) && value.TryGetDateTimeOffset(out DateTimeOffset instant))
        {
            return new StringValues(instant.ToString("R", CultureInfo.InvariantCulture));
        }

        if (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0)
        {
            return StringValues.Empty;
        }

        try
        {
            var speller = new ValueSpeller(header, ValueSpeller.NoEscape, reason => new FormatException(reason));
            JsonElement[] items = ResponseHeaders.HasLinePerItem(header) ? ValueSpeller.ItemsOrSelf(value) : [value];
            string[] lines = Array.ConvertAll(items, speller.AsText);
            return lines.All(ResponseHeaders.CanHold) ? new StringValues(lines) : (StringValues?)null;
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
