using System.Globalization;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>Chooses the C# type for the JSON Schema of a string or a number, by its format and its values.</summary>
internal static class ScalarTypes
{
    public static CSharpType ForString(UnfoldedSchema schema, TransferMode mode)
    {
        if (schema.AllowedValues() is { Length: > 0 } values)
        {
            return new StringEnumType(DistinctTexts(values), mode);
        }

        // Raw bytes in one part of a multipart form are an uploaded file.
        bool isRaw = schema.IsBinary() || schema.Keyword("contentEncoding")?.Text == "binary";
        bool isUpload = mode == TransferMode.Part && isRaw;
        return isUpload ? BuiltinType.FileData : ForStringFormat(schema);
    }

    public static BuiltinType ForStringFormat(UnfoldedSchema schema) =>
        schema.Format switch
        {
            "date-time" => BuiltinType.Instant,
            "date" => BuiltinType.Date,
            "uuid" => BuiltinType.Guid,
            "byte" => BuiltinType.Bytes,
            _ when schema.Keyword("contentEncoding")?.Text == "base64" => BuiltinType.Bytes,
            _ => BuiltinType.String,
        };

    public static BuiltinType ForNumber(UnfoldedSchema schema) =>
        schema.Format switch
        {
            "float" => BuiltinType.Float,
            "decimal" => BuiltinType.Decimal,
            _ => BuiltinType.Double,
        };

    /// <summary>Gives an enum if the schema has a name for each of its values, and otherwise a plain number.</summary>
    public static CSharpType ForInteger(UnfoldedSchema schema, TransferMode mode, TypingRules rules) =>
        ForInteger(schema, mode, NamedValuesOf(schema, rules));

    /// <summary>Gives an enum of these members, or a plain number if there are none.</summary>
    public static CSharpType ForInteger(UnfoldedSchema schema, TransferMode mode, NamedInteger[] members)
    {
        BuiltinType number = schema.Format switch
        {
            "int32" or "int16" or "int8" or "uint16" or "uint8" => BuiltinType.Int,
            "uint64" => BuiltinType.ULong,
            _ => BuiltinType.Long,
        };

        // The import bases an enum only on int or long, and neither holds every ulong.
        if (members is [] || number == BuiltinType.ULong)
        {
            return number;
        }

        bool allFitInt = members.All(member => member.Value is >= int.MinValue and <= int.MaxValue);
        BuiltinType underlying = allFitInt ? number : BuiltinType.Long;
        return new IntegerEnumType(underlying, members, mode)
        {
            IsFlags = schema.Keyword("x-enumFlags")?.IsTrue == true,
        };
    }

    /// <summary>The texts of an enum's values, each once. An object or a list among the values is skipped.</summary>
    public static string[] DistinctTexts(IEnumerable<DocumentNode> values) =>
        [.. values.Select(value => value.Text).OfType<string>().Distinct()];

    /// <summary>Pairs the names in an extension with the values. It gives nothing unless all of them pair up.</summary>
    private static NamedInteger[] NamedValuesOf(UnfoldedSchema schema, TypingRules rules)
    {
        DocumentNode[] names = ListIn(schema, "x-enum-varnames") ?? ListIn(schema, "x-enumNames") ?? [];
        DocumentNode[] values = schema.AllowedValues() ?? ListIn(schema, "x-enum-values") ?? [];
        if (names.Length != values.Length)
        {
            return [];
        }

        List<NamedInteger> members = [];
        foreach (var (name, value) in names.Zip(values))
        {
            if (name.Text is null || IntegerIn(value, rules) is not { } number)
            {
                return [];
            }

            members.Add(new NamedInteger(name.Text, number));
        }

        return [.. members.Distinct()];
    }

    private static long? IntegerIn(DocumentNode value, TypingRules rules)
    {
        if (long.TryParse(value.Text, CultureInfo.InvariantCulture, out long number))
        {
            return number;
        }

        return rules == TypingRules.First ? null : value.WholeNumber;
    }

    private static DocumentNode[]? ListIn(UnfoldedSchema schema, string keyword) =>
        schema.Keyword(keyword) is { Json: JsonArray } list ? [.. list.Items] : null;
}
