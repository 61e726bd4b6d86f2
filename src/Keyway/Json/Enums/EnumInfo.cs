using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// The members of an enum, as the serializer's own converter writes them. It tells whether a value is a member, and
/// lists the members for errors and for exported schemas.
/// </summary>
internal sealed class EnumInfo
{
    private const int MostMembersListed = 20;

    private static readonly ConditionalWeakTable<JsonTypeInfo, EnumInfo> Cache = [];

    private readonly Type _type;

    // A decimal holds every value of every underlying type, signed or not.
    private readonly HashSet<decimal> _numbers;

    // The names given with [JsonStringEnumMemberName]. They matter even if the enum travels as numbers, because it is
    // still written by name as a dictionary's key, and in a property that has its own JsonStringEnumConverter.
    private readonly HashSet<string> _customNames;

    private EnumInfo(JsonTypeInfo info)
    {
        _type = info.Type;
        string[] names = Enum.GetNames(_type);
        Members = [.. names.Select(name => (name, JsonSerializer.SerializeToElement(Enum.Parse(_type, name), info)))];
        _numbers = [.. names.Select(name => ToNumber(Enum.Parse(_type, name)))];
        _customNames = ReadCustomNames(_type);
        IsNumbered = Members.All(member => member.Json.ValueKind == JsonValueKind.Number);
        IsFlags = _type.IsDefined(typeof(FlagsAttribute), inherit: false);
        AllowsOnlyMembers = Members.Length > 0 && !IsFlags && !HasConverterThatAllowsAnyValue(_type);
    }

    /// <summary>Each member's name in C#, with the JSON that is written for it.</summary>
    public (string Name, JsonElement Json)[] Members { get; }

    /// <summary>Whether the enum travels as numbers, and not as names.</summary>
    public bool IsNumbered { get; }

    public bool IsFlags { get; }

    /// <summary>Whether the members are the only values that the enum may have.</summary>
    public bool AllowsOnlyMembers { get; }

    /// <summary>Gives null if the type is no enum, or has a converter that is not the serializer's.</summary>
    public static EnumInfo? Of(JsonTypeInfo? info)
    {
        if (info is null || !info.Type.IsEnum || !Converters.IsBuiltIn(info))
        {
            return null;
        }

        return Cache.GetValue(info, static info => new EnumInfo(info));
    }

    public bool IsMember(Enum value) => _numbers.Contains(ToNumber(value));

    /// <summary>
    /// Whether a token that the serializer has accepted stands for one member. Besides the members' names, the
    /// serializer accepts any number, even in quotes, and several names joined with commas.
    /// </summary>
    public bool IsMember(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            return Utf8Parser.TryParse(reader.ValueSpan, out decimal number, out _) && _numbers.Contains(number);
        }

        // The usual case needs no string. Digits, signs and spaces all sort before 'A', so text that starts at 'A' or
        // above is no number. With no comma it is a single name, and the serializer accepts only the names of members.
        ReadOnlySpan<byte> text = reader.ValueSpan;
        bool isSingleName = !reader.ValueIsEscaped && text is [>= (byte)'A', ..] && !text.Contains((byte)',');
        return isSingleName || NamesOneMember(reader.GetString()!.Trim());
    }

    /// <summary>
    /// Whether a JSON number is the value of a member, or a JSON string is the name of a member under any of the
    /// serializer's naming policies. For example, "in_stock" counts for <c>InStock</c>.
    /// </summary>
    public bool HasMemberLike(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Number)
        {
            return json.TryGetDecimal(out decimal number) && _numbers.Contains(number);
        }

        if (json.GetString() is not { } name)
        {
            return false;
        }

        return _customNames.Contains(name) || Array.Exists(Members, member => HaveSameLetters(member.Name, name));
    }

    /// <summary>
    /// Gives the number that a member's name stands for, in upper or lower case. The names of flags may be joined with
    /// commas. It gives null if the name is no member's, or if the enum does not travel as numbers.
    /// </summary>
    public string? NumberOf(string names)
    {
        bool hasSeveralNames = names.Contains(',', StringComparison.Ordinal);
        if (!IsNumbered || (hasSeveralNames && !IsFlags))
        {
            return null;
        }

        // The exact spelling is tried first, because two members may differ only in case.
        bool isKnown =
            Enum.TryParse(_type, names, ignoreCase: false, out object? value)
            || Enum.TryParse(_type, names, ignoreCase: true, out value);
        return isKnown ? Enum.Format(_type, value!, "D") : null;
    }

    /// <summary>Lists the members for an error, as in "one of 0 for Small, 1 for Large".</summary>
    public override string ToString()
    {
        string opening = IsFlags ? "a combination of" : "one of";
        IEnumerable<string> listed = Members.Take(MostMembersListed).Select(member => Spell(member.Name, member.Json));
        string list = $"{opening} {string.Join(", ", listed)}";
        int unlistedCount = Members.Length - MostMembersListed;
        return unlistedCount > 0 ? $"{list} and {unlistedCount} more" : list;
    }

    private string Spell(string name, JsonElement json) =>
        IsNumbered ? $"{json.GetRawText()} for {name}" : json.GetRawText();

    /// <summary>Whether a string that the serializer has already read as this enum stands for one member.</summary>
    private bool NamesOneMember(string text)
    {
        // A member's own name comes first, because it may look like a number or hold a comma.
        if (_customNames.Contains(text) || IsWrittenName(text))
        {
            return true;
        }

        if (decimal.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out decimal quotedNumber))
        {
            return _numbers.Contains(quotedNumber);
        }

        // The serializer has accepted the text, so it is either one member's name or a list such as "Small, Large".
        return !text.Contains(',', StringComparison.Ordinal);
    }

    private bool IsWrittenName(string text) =>
        !IsNumbered
        && Array.Exists(Members, member => text.Equals(member.Json.GetString(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Compares names so that "InStock", "in_stock" and "in-stock" are all the same.</summary>
    private static bool HaveSameLetters(string first, string second) =>
        WithoutSeparators(first).Equals(WithoutSeparators(second), StringComparison.OrdinalIgnoreCase);

    private static string WithoutSeparators(string name) =>
        name.Replace("_", "", StringComparison.Ordinal).Replace("-", "", StringComparison.Ordinal);

    private static decimal ToNumber(object value) => Convert.ToDecimal(value, CultureInfo.InvariantCulture);

    // Naming JsonNumberEnumConverter in [JsonConverter] is how an enum says that any number is allowed. An enum that
    // names a converter of the user's is taken to allow any value too. Such an enum gets here only if the converter in
    // use is still the serializer's, as when the user's is a factory that returns the serializer's.
    private static bool HasConverterThatAllowsAnyValue(Type type) =>
        Converters.NamedBy(type) is NamedConverter.EnumNumbers or NamedConverter.Other;

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "An enum's fields are kept with it.")]
    private static HashSet<string> ReadCustomNames(Type type) =>
        type.GetFields()
            .Select(member => member.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name)
            .OfType<string>()
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
}
