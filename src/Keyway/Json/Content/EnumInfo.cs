using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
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

    private readonly Type _type;
    private readonly HashSet<decimal> _numbers;

    // A property's converter and a dictionary's keys use these, even if the enum itself travels as numbers.
    private readonly HashSet<string> _ownNames;

    [UnconditionalSuppressMessage("Trimming", "IL2080", Justification = "An enum's fields are kept with it.")]
    private EnumInfo(JsonTypeInfo info)
    {
        _type = info.Type;
        Members =
        [
            .. Enum.GetNames(_type)
                .Select(name => (name, JsonSerializer.SerializeToElement(Enum.Parse(_type, name), info))),
        ];
        _numbers =
        [
            .. Members.Select(member =>
                Convert.ToDecimal(Enum.Parse(_type, member.Name), CultureInfo.InvariantCulture)
            ),
        ];
        _ownNames = new(
            _type
                .GetFields()
                .Select(member => member.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name)
                .OfType<string>(),
            StringComparer.OrdinalIgnoreCase
        );
        IsNumbered = Members.All(member => member.Json.ValueKind == JsonValueKind.Number);
        IsFlags = _type.IsDefined(typeof(FlagsAttribute), inherit: false);
        IsClosed =
            Members is not []
            && !IsFlags
            && Converters.NamedBy(_type) is NamedConverter.None or NamedConverter.EnumNames;
    }

    public (string Name, JsonElement Json)[] Members { get; }

    /// <summary>Whether it travels as numbers, and not as names.</summary>
    public bool IsNumbered { get; }

    public bool IsFlags { get; }

    /// <summary>Whether its members are its only values.</summary>
    public bool IsClosed { get; }

    /// <summary>Null if the type is no enum, or has a converter that is not the serializer's.</summary>
    public static EnumInfo? Of(JsonTypeInfo? info) =>
        info is { Type.IsEnum: true } && Converters.IsBuiltIn(info)
            ? Known.GetValue(info, static info => new(info))
            : null;

    public bool Has(Enum value) => _numbers.Contains(Convert.ToDecimal(value, CultureInfo.InvariantCulture));

    /// <summary>Whether a number is a member's, or a string is its name under any of the serializer's naming policies.</summary>
    public bool Has(JsonElement json) =>
        json.ValueKind == JsonValueKind.Number
            ? json.TryGetDecimal(out decimal number) && _numbers.Contains(number)
            : json.GetString() is { } name
                && (
                    _ownNames.Contains(name)
                    || Array.Exists(Members, member =>
                        Bare(member.Name).Equals(Bare(name), StringComparison.OrdinalIgnoreCase)
                    )
                );

    /// <summary>Whether a token that the serializer has accepted is one member. It also accepts any number, even in quotes, and joins names with commas.</summary>
    public bool Has(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            return Utf8Parser.TryParse(reader.ValueSpan, out decimal number, out _) && _numbers.Contains(number);
        }

        if (!reader.ValueIsEscaped && reader.ValueSpan is [>= (byte)'A', ..] && !reader.ValueSpan.Contains((byte)','))
        {
            return true;
        }

        string text = reader.GetString()!.Trim();
        return _ownNames.Contains(text)
            || (
                !IsNumbered
                && Array.Exists(Members, member =>
                    text.Equals(member.Json.GetString(), StringComparison.OrdinalIgnoreCase)
                )
            )
            || (
                decimal.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out decimal quoted)
                    ? _numbers.Contains(quoted)
                    : !text.Contains(',', StringComparison.Ordinal)
            );
    }

    /// <summary>The number that a member's name stands for, in any case, if the enum travels as numbers. Flags may be joined with commas.</summary>
    public string? NumberOf(string names) =>
        IsNumbered
        && (IsFlags || !names.Contains(',', StringComparison.Ordinal))
        && (
            Enum.TryParse(_type, names, ignoreCase: false, out object? value)
            || Enum.TryParse(_type, names, ignoreCase: true, out value)
        )
            ? Enum.Format(_type, value, "D")
            : null;

    /// <summary>The values, for an error.</summary>
    public override string ToString() =>
        (IsFlags ? "a combination of " : "one of ")
        + string.Join(
            ", ",
            Members
                .Take(MostListed)
                .Select(member => member.Json.GetRawText() + (IsNumbered ? $" for {member.Name}" : ""))
        )
        + (Members.Length > MostListed ? $" and {Members.Length - MostListed} more" : "");

    private static string Bare(string name) =>
        name.Replace("_", "", StringComparison.Ordinal).Replace("-", "", StringComparison.Ordinal);
}
