using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>The names that an import must not give out, because its code would then fail to compile.</summary>
internal static partial class ReservedNames
{
    private static readonly HashSet<string> MembersOfEveryType =
    [
        "Equals",
        "GetHashCode",
        "GetType",
        "ToString",
        "MemberwiseClone",
        "ReferenceEquals",
        "Finalize",
        "Clone",
        "EqualityContract",
        "PrintMembers",
        "Deconstruct",
    ];

    /// <summary>Whether <c>object</c> has a member of this name, or the compiler reserves it in a record.</summary>
    public static bool IsMemberOfEveryType(string name) => MembersOfEveryType.Contains(name);

    /// <summary>Whether no type may have this name, whatever the schema is called.</summary>
    public static bool IsReservedForTypes(string name) =>
        IsMemberOfEveryType(name) || UsedByWrittenCode().IsMatch(name) || WindowsDevice().IsMatch(name);

    /// <summary>
    /// Whether the schema's class or a type that is generated with it has this name. The schema Shop takes Shop,
    /// ShopMessage, ShopHandlers and a few more.
    /// </summary>
    public static bool IsTakenBySchema(string name, string schemaName) =>
        name.StartsWith(schemaName, StringComparison.OrdinalIgnoreCase)
        && SchemaSuffix().IsMatch(name[schemaName.Length..]);

    /// <summary>Whether a path or an action may not have this name within the class of its schema or path.</summary>
    public static bool IsReservedWithin(string ownerName, string name) =>
        name == ownerName || name == ownerName + "Message" || IsMemberOfEveryType(name);

    // Names that the written code uses, and names that would hide a namespace or confuse the serializer's generator.
    [GeneratedRegex(
        @"^(System|Keyway|Task|ValueTask|CancellationToken|IAsyncEnumerable|Dictionary|Func"
            + @"|Guid|DateOnly|DateTimeOffset|CultureInfo"
            + @"|Union|Optional|FileData|ValueStyle|IOpenEnumValue|TResult|Value|Match|AdditionalProperties"
            + @"|Object|String|Boolean|Byte|Int32|Int64|UInt64|Single|Double|Decimal"
            + @"|Json(Element|IgnoreCondition|SerializerContext|SourceGenerationMode)|\w+JsonConverter"
            + @"|(Schema|Path|Http|Next|Method|Failure|In(Route|Query|Header|Cookie|Body|Response)"
            + @"|FormField|Discriminator|Obsolete|AllowedValues|Json\w+)Attribute)\z"
    )]
    private static partial Regex UsedByWrittenCode();

    // Windows allows no file of these names, and each type has a file.
    [GeneratedRegex(@"^(con|prn|aux|nul|com[0-9]|lpt[0-9])\z", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();

    [GeneratedRegex(@"^(Json|(Webhooks)?(Message|Handlers|KeyTypes|Implementations)?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex SchemaSuffix();
}
