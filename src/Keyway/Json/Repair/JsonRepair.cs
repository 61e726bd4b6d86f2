using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Rewrites JSON whose meaning is plain, but which the serializer refuses. <c>12.0</c> for an integer becomes
/// <c>12</c>, a number loses its quotes where it may have them, and an object for a closed class gets the "$type" that
/// it lacks. The repair follows the types through the JSON, and changes only what the serializer's own converters will
/// read. So a decimal, a <see cref="JsonElement"/> and a user's converter get the text that was sent.
/// </summary>
/// <remarks>A message inside the JSON is left alone, because its content has a reader of its own.</remarks>
internal sealed class JsonRepair
{
    private readonly byte[] _original;
    private readonly JsonContract _contract;
    private readonly ArrayBufferWriter<byte> _repaired = new();

    // How many bytes of the original have been copied or replaced.
    private int _done;

    private JsonRepair(byte[] original, JsonContract contract)
    {
        _original = original;
        _contract = contract;
    }

    /// <summary>Gives the repaired JSON, or null if there is nothing to repair.</summary>
    /// <param name="json">The JSON.</param>
    /// <param name="type">The type that it is for.</param>
    /// <param name="contract">The metadata of the types.</param>
    /// <param name="hasClosedClasses">Whether the type is or holds a closed class.</param>
    public static byte[]? Run(ReadOnlySpan<byte> json, Type type, JsonContract contract, bool hasClosedClasses)
    {
        try
        {
            bool mayNeedRepair = hasClosedClasses || HasOddNumber(json, contract);
            return mayNeedRepair ? new JsonRepair(json.ToArray(), contract).Rewrite(type) : null;
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or NotSupportedException)
        {
            // The text is no JSON, a name in it is no Unicode, or a type has no metadata. The serializer will say so.
            return null;
        }
    }

    private static bool HasOddNumber(ReadOnlySpan<byte> json, JsonContract contract)
    {
        var reader = new Utf8JsonReader(json, contract.ReaderOptions);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.Number && WholeNumbers.NeedsRespelling(reader.ValueSpan))
            {
                return true;
            }

            if (reader.TokenType == JsonTokenType.String && QuotedNumbers.MayBeNumber(reader.ValueSpan))
            {
                return true;
            }
        }

        return false;
    }

    private byte[]? Rewrite(Type type)
    {
        var options = new JsonDocumentOptions
        {
            MaxDepth = _contract.ReaderOptions.MaxDepth,
            AllowTrailingCommas = _contract.ReaderOptions.AllowTrailingCommas,
            CommentHandling = _contract.ReaderOptions.CommentHandling,
        };
        using var document = JsonDocument.Parse(_original, options);
        Visit(document.RootElement, type, QuotedNumbers.AreRead(_contract.Options.NumberHandling));
        if (_repaired.WrittenCount == 0)
        {
            return null;
        }

        return [.. _repaired.WrittenSpan, .. _original.AsSpan(_done)];
    }

    private void Visit(JsonElement json, Type? declared, bool allowsQuotes)
    {
        bool mayHoldNumber =
            json.ValueKind is JsonValueKind.Number or JsonValueKind.Array or JsonValueKind.Object
            || (allowsQuotes && json.ValueKind == JsonValueKind.String);
        if (!mayHoldNumber || FindTypeThatReads(declared) is not { } type)
        {
            return;
        }

        switch (type.Converter)
        {
            case IOptionalConverter optional:
                Visit(json, optional.ValueType, allowsQuotes);
                break;
            case IUnionConverter union:
                Visit(json, UnionFit.Choose(union.Cases, json, type.Options)?.Type, allowsQuotes);
                break;
            case var _ when Converters.IsBuiltIn(type):
                VisitBuiltIn(json, type, allowsQuotes);
                break;
        }
    }

    /// <summary>Looks through <see cref="Nullable{T}"/>, unless the nullable type has a converter of its own.</summary>
    private JsonTypeInfo? FindTypeThatReads(Type? declared)
    {
        JsonTypeInfo? type = _contract.Find(declared);
        if (type is null || !Converters.IsBuiltIn(type))
        {
            return type;
        }

        return Nullable.GetUnderlyingType(type.Type) is { } underlying ? _contract.Find(underlying) : type;
    }

    private void VisitBuiltIn(JsonElement json, JsonTypeInfo type, bool allowsQuotes)
    {
        if (json.ValueKind == JsonValueKind.Object)
        {
            VisitFields(json, type, allowsQuotes);
        }
        else if (json.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement item in json.EnumerateArray())
            {
                Visit(item, type.ElementType, allowsQuotes);
            }
        }
        else if (QuotedNumbers.Unquote(json, type.Type) is { } number)
        {
            Replace(JsonMarshal.GetRawUtf8Value(json), number);
        }
        else
        {
            RespellNumber(json, type.Type);
        }
    }

    private void VisitFields(JsonElement json, JsonTypeInfo declared, bool allowsQuotes)
    {
        JsonTypeInfo type = AddMissingCaseName(json, declared) ?? JsonTypes.Derived(declared, json);
        foreach (JsonProperty field in json.EnumerateObject())
        {
            string name = field.Name;
            if (name == declared.PolymorphismOptions?.TypeDiscriminatorPropertyName)
            {
                RespellNumber(field.Value, typeof(int));
            }
            else if (type.Kind == JsonTypeInfoKind.Enumerable && name == "$values")
            {
                // A list that needs a field such as "$id" or "$type" is wrapped in an object.
                VisitBuiltIn(field.Value, type, allowsQuotes);
            }
            else if (type.Kind == JsonTypeInfoKind.Dictionary)
            {
                Visit(field.Value, type.ElementType, allowsQuotes);
            }
            else if (PropertyFor(type, name) is { } property)
            {
                Visit(field.Value, property.PropertyType, QuotedNumbers.AreRead(property, type));
            }
        }
    }

    /// <summary>Gives the case of a closed class that the object now names, or null if nothing was added.</summary>
    private JsonTypeInfo? AddMissingCaseName(JsonElement json, JsonTypeInfo declared)
    {
        if (!ClosedHierarchy.Is(declared) || ClosedHierarchy.InferCase(json, declared) is not { } inferred)
        {
            return null;
        }

        string field = Quote(declared.PolymorphismOptions!.TypeDiscriminatorPropertyName);
        string name = inferred.TypeDiscriminator is int number
            ? number.ToString(CultureInfo.InvariantCulture)
            : Quote((string)inferred.TypeDiscriminator!);
        string comma = json.GetPropertyCount() > 0 ? "," : "";
        ReadOnlySpan<byte> openingBrace = JsonMarshal.GetRawUtf8Value(json)[..1];
        Replace(openingBrace, $"{{{field}:{name}{comma}");
        return declared.Options.GetTypeInfo(inferred.DerivedType);
    }

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    /// <summary>Gives null if the field is not read, or is read by a converter that only its property has.</summary>
    private static JsonPropertyInfo? PropertyFor(JsonTypeInfo owner, string name)
    {
        StringComparison comparison = JsonMembers.NameComparison(owner.Options);
        foreach (JsonPropertyInfo property in owner.Properties)
        {
            if (property.Name.Equals(name, comparison) && JsonMembers.IsRead(property, owner))
            {
                return Converters.NamedBy(property) == NamedConverter.Other ? null : property;
            }
        }

        return null;
    }

    private void RespellNumber(JsonElement json, Type type)
    {
        if (WholeNumbers.Respell(json, type) is { } digits)
        {
            Replace(JsonMarshal.GetRawUtf8Value(json), digits);
        }
    }

    /// <summary>Replaces a part of the original. The walk meets the parts in the order of the text.</summary>
    private void Replace(ReadOnlySpan<byte> part, string replacement)
    {
        _original.AsSpan().Overlaps(part, out int start);
        _repaired.Write(_original.AsSpan(_done..start));
        Encoding.UTF8.GetBytes(replacement, _repaired);
        _done = start + part.Length;
    }
}
