using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>The members of an enum, as the serializer's own converter writes them.</summary>
internal sealed class EnumInfo
{
    private const int MostListed = 20;

    private static readonly ConditionalWeakTable<JsonTypeInfo, EnumInfo> Known = [];

    private EnumInfo(JsonTypeInfo info)
    {
        Members = [.. Enum.GetNames(info.Type).Select(name => (name, JsonSerializer.SerializeToElement(Enum.Parse(info.Type, name), info)))];
        IsNumbered = Members.All(member => member.Json.ValueKind == JsonValueKind.Number);
        IsClosed = Members is not [] && !info.Type.IsDefined(typeof(FlagsAttribute), inherit: false) && IsByName(info.Type.GetCustomAttributes(inherit: false)) != false;
    }

    public (string Name, JsonElement Json)[] Members { get; }

    /// <summary>Whether it travels as numbers, and not as names.</summary>
    public bool IsNumbered { get; }

    /// <summary>Whether its members are its only values.</summary>
    public bool IsClosed { get; }

    /// <summary>Null if the type is no enum, or has a converter that is not the serializer's.</summary>
    public static EnumInfo? Of(JsonTypeInfo? info) =>
        info is { Type.IsEnum: true } && info.Converter.GetType().Assembly == typeof(JsonSerializer).Assembly ? Known.GetValue(info, static info => new(info)) : null;

    /// <summary>Whether the converter that a declaration names is the serializer's for names. Null if it names none.</summary>
    public static bool? IsByName(object[] attributes) => attributes.OfType<JsonConverterAttribute>().FirstOrDefault() is { } named
        ? named.ConverterType?.FullName?.StartsWith("System.Text.Json.Serialization.JsonStringEnumConverter", StringComparison.Ordinal) == true
        : null;

    /// <summary>The number of the member that has a name, in any case, if the enum travels as numbers.</summary>
    public string? NumberOf(string name) => IsNumbered
        ? Members.Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).OrderBy(member => member.Name != name).Select(member => member.Json.GetRawText()).FirstOrDefault()
        : null;

    /// <summary>The values, for an error.</summary>
    public override string ToString() =>
        string.Join(", ", Members.Take(MostListed).Select(member => member.Json.GetRawText() + (IsNumbered ? $" for {member.Name}" : ""))) + (Members.Length > MostListed ? $" and {Members.Length - MostListed} more" : "");
}
