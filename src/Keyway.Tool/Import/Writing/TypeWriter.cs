using System.Globalization;

namespace Keyway.Tool.Import;

/// <summary>Writes a record, an enum or a union.</summary>
internal sealed class TypeWriter(TypeNamer namer)
{
    public Code Write(Declared type)
    {
        Code code = new Code().Docs(type.Docs ?? type.Title);
        return type switch
        {
            EnumType values => Enum(code, values),
            NumbersType numbers => Enum(code, numbers),
            UnionType union => Union(code, union),
            _ => Record(code, (RecordType)type),
        };
    }

    private static Code Record(Code code, RecordType record)
    {
        if (record is { Fields: [], KeepsOthers: false })
        {
            return code.Line($"public sealed record {record.Name};");
        }

        code.Open($"public sealed record {record.Name}");
        foreach (Field field in record.Fields)
        {
            string type = Code.Type(field.Use.OrNull(field.MayBeNull));
            string?[] attributes =
            [
                record.IsEnvelope ? field.Attribute : $"JsonPropertyName({Code.Literal(field.Wire)})",
                record.IsEnvelope || field.IsRequired
                    ? null
                    : $"JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting{(field.KeepsAbsence ? "Default" : "Null")})",
                record.IsEnvelope || field.Constant is null
                    ? null
                    : $"JsonRequired, AllowedValues({Code.Literal(field.Constant)})",
                field is { IsDeprecated: true, IsRequired: false } ? "Obsolete" : null,
            ];
            code.Docs(field.Docs)
                .Line(
                    attributes.Any(attribute => attribute is not null)
                        ? $"[{string.Join(", ", attributes.OfType<string>())}]"
                        : null
                )
                .Line(
                    field.Constant is { } constant
                        ? $"public string {field.Name} {{ get; init; }} = {Code.Literal(constant)};"
                        : $"public {(field.IsRequired ? "required " : "")}{(field.KeepsAbsence ? $"Optional<{type}>" : type)} {field.Name} {{ get; init; }}"
                )
                .Gap();
        }

        return (
            record.KeepsOthers
                ? code.Docs("The fields that are none of the above.")
                    .Line("[JsonExtensionData]")
                    .Line("public Dictionary<string, JsonElement>? AdditionalProperties { get; set; }")
                : code
        ).Close();
    }

    private Code Enum(Code code, EnumType type)
    {
        code.Line($"[JsonConverter(typeof(OpenEnumJsonConverter<{type.Name}>))]")
            .Open($"public readonly record struct {type.Name}(string Value) : IOpenEnumValue");
        Names.Scope members = namer.Members(type, "Value");
        foreach (string value in type.Values)
        {
            code.Line(
                    $"public static {type.Name} {members.Claim(value, Words.Pascal(value))} => new({Code.Literal(value)});"
                )
                .Gap();
        }

        return code.Line("public override string ToString() => Value;").Close();
    }

    // With that converter named, a number that the document does not list is kept too.
    private Code Enum(Code code, NumbersType type)
    {
        code.Line(type.IsFlags ? "[global::System.Flags]" : null)
            .Line($"[JsonConverter(typeof(JsonNumberEnumConverter<{type.Name}>))]")
            .Open($"public enum {type.Name}{(type.Number == Builtin.Int ? "" : " : long")}");
        Names.Scope members = namer.Members(type);
        foreach (var (name, value) in type.Members)
        {
            code.Line(
                string.Create(CultureInfo.InvariantCulture, $"{members.Claim(name, Words.Pascal(name))} = {value},")
            );
        }

        return code.Close();
    }

    private Code Union(Code code, UnionType union)
    {
        // Cases of one shape are one case, with the tags of them all.
        Names.Scope parameters = namer.Members(union, "Value");
        var cases = union
            .Options.GroupBy(option => Code.RuntimeType(option.Use))
            .Select(same => new
            {
                Type = Code.Type(same.First().Use),
                Pattern = same.Key,
                Name = Words.Camel(parameters.Claim(same.Key, WordFor(same.First().Use.Kind, union))),
                same.First().Field,
                Tags = same.All(option => option.Field == same.First().Field)
                    ? same.SelectMany(option => option.Tags ?? []).Distinct().ToArray()
                    : [],
            })
            .ToList();

        code.Line($"[JsonConverter(typeof(UnionJsonConverter<{union.Name}>))]")
            .Open($"public sealed record {union.Name} : Union");
        cases.ForEach(option =>
            code.Line(
                    option.Tags is []
                        ? null
                        : $"[Discriminator({string.Join(", ", option.Tags.Prepend(option.Field!).Select(Code.Literal))})]"
                )
                .Line($"public {union.Name}({option.Type} value) : base(value) {{ }}")
                .Gap()
        );
        cases.ForEach(option =>
            code.Line($"public static implicit operator {union.Name}({option.Type} value) => new(value);").Gap()
        );
        code.Docs("Calls the function for the case that this is.")
            .Open(
                $"public TResult Match<TResult>({string.Join(", ", cases.Select(option => $"Func<{option.Type}, TResult> {option.Name}"))}) => Value switch"
            );
        cases[..^1].ForEach(option => code.Line($"{option.Pattern} value => {option.Name}(value),"));
        return code.Line($"var value => {cases[^1].Name}(({cases[^1].Type})value),").Close(";").Close();
    }

    private static string WordFor(Kind kind, UnionType union) =>
        Words.OfKind(kind) is var word
        && word.StartsWith(union.Name, StringComparison.Ordinal)
        && word[union.Name.Length..] is [>= 'A' and <= 'Z', ..] own and not ("Value" or "Object")
            ? own
            : word;
}
