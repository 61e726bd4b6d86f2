using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Reads the further cases of a union that has <see cref="AnyOfAttribute"/>: those that a JSON object fits as well,
/// and that keep members which the best case would lose.
/// </summary>
internal static class FurtherCases
{
    // Each case reads the whole object again. In a recursive union that multiplies at each level, so it has a limit.
    private const int MostReadings = 256;

    // How many times the value that this thread is reading may be read in all. It is 0 outside any further case.
    [ThreadStatic]
    private static int t_readings;

    /// <summary>Gives a union that holds the best case, and after it the further cases.</summary>
    public static Union AddTo(Union union, UnionCase[] cases, JsonElement json, JsonSerializerOptions options)
    {
        UnionCase best = UnionJson.CaseOf(union.Value, cases);
        List<JsonTypeInfo> held = [options.GetTypeInfo(best.Type)];
        UnionCase[] useful = Array.FindAll(UnionFit.AllThatFit(cases, json, options), candidate =>
            KeepsMore(options.GetTypeInfo(candidate.Type), held, json)
        );

        int outerReadings = t_readings;
        t_readings = Math.Max(outerReadings, 1) * (useful.Length + 1);
        try
        {
            foreach (UnionCase candidate in useful)
            {
                JsonTypeInfo type = options.GetTypeInfo(candidate.Type);
                if (KeepsMore(type, held, json) && TryRead(json, type) is { } value)
                {
                    held.Add(type);
                    union = union.Append((Union)candidate.CreateUnion(value));
                }
            }

            return union;
        }
        finally
        {
            t_readings = outerReadings;
        }
    }

    /// <summary>Whether an error says that the limit was passed, and not that the value is no such case.</summary>
    public static bool IsPastLimit(JsonException exception) => exception.GetBaseException() is PastLimitException;

    private static object? TryRead(JsonElement json, JsonTypeInfo type)
    {
        if (t_readings > MostReadings)
        {
            throw new PastLimitException();
        }

        try
        {
            ReadOnlySpan<byte> text = JsonMarshal.GetRawUtf8Value(json);
            return JsonContract.Of(type.Options) is { } contract
                ? ReadUnderContract(text, type, contract)
                : JsonSerializer.Deserialize(text, type);
        }
        catch (JsonException exception) when (!IsPastLimit(exception))
        {
            return null;
        }
    }

    // The repair and the enum check of a whole content follow only the best case.
    private static object? ReadUnderContract(ReadOnlySpan<byte> json, JsonTypeInfo type, JsonContract contract)
    {
        byte[]? rewritten = JsonRepair.Run(json, type.Type, contract, hasClosedClasses: false);
        ReadOnlySpan<byte> repaired = rewritten is null ? json : rewritten;
        object? value = JsonSerializer.Deserialize(repaired, type);
        var reader = new Utf8JsonReader(repaired, contract.ReaderOptions);
        reader.Read();
        contract.EnumCheck.Run(reader, type.Type);
        return value;
    }

    private static bool KeepsMore(JsonTypeInfo candidate, List<JsonTypeInfo> held, JsonElement json)
    {
        foreach (JsonProperty member in json.EnumerateObject())
        {
            if (TypeOfMember(candidate, member.Name) is not { } type)
            {
                continue;
            }

            if (!held.Exists(other => Covers(TypeOfMember(other, member.Name), type, member.Value)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a member that is held as one type would gain nothing from being read as another too.</summary>
    private static bool Covers(Type? held, Type other, JsonElement value)
    {
        if (held is null)
        {
            return false;
        }

        bool hasParts = value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;
        return !hasParts || held == other || JsonTypes.WithoutNullable(held) == typeof(JsonElement);
    }

    private static Type? TypeOfMember(JsonTypeInfo owner, string name) =>
        owner.Kind == JsonTypeInfoKind.Dictionary
            ? owner.ElementType
            : ObjectFit.FindProperty(owner, name)?.PropertyType;

    private sealed class PastLimitException()
        : JsonException($"Its overlapping cases nest so deeply that a part would be read over {MostReadings} times.");
}
