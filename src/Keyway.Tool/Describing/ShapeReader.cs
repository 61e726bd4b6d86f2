using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Tool.Describing;

/// <summary>A sender may leave out what a receiver always gets, so a type has a shape for each way.</summary>
internal enum Way
{
    In,
    Out,
}

/// <summary>Derives shapes from the serializer's own contract, so that they match the wire.</summary>
internal sealed class ShapeReader(Type schema, ActionInfo[] actions, JsonContract contract, XmlDocs docs)
{
    private readonly Dictionary<(Type, Way, string? Nulls), Definition> _definitions = [];
    private readonly DefinitionNames _names = new();

    public IEnumerable<Definition> Definitions => _definitions.Values.Distinct();

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    public Shape Of(Type declared, Nulls? nulls, Way way, string place) =>
        WithNull(
            NotNull(Nullable.GetUnderlyingType(declared) ?? declared, nulls, way, place),
            IsNullable(declared, nulls)
        );

    private static bool IsNullable(Type declared, Nulls? nulls) =>
        declared.IsValueType ? Nullable.GetUnderlyingType(declared) is not null : nulls?.IsNullable == true;

    private static Shape WithNull(Shape shape, bool isNullable) =>
        isNullable && shape is not (Shape.Unknown or Shape.Nullable) ? new Shape.Nullable(shape) : shape;

    private Shape NotNull(Type type, Nulls? nulls, Way way, string place)
    {
        if (MessageJsonConverter.SchemaOf(type) is { } owner)
        {
            return owner == schema
                ? new Shape.Message([.. actions.Where(action => type.IsAssignableFrom(MessageTypeOf(action)))])
                : Undescribed(type, place, "it is a message of another schema");
        }

        if (contract.Find(type) is not { } info)
        {
            return Undescribed(type, place, "the serializer has no metadata for it");
        }

        switch (info.Converter)
        {
            case IOptionalConverter optional:
                return Of(optional.ValueType, nulls?.Parts.FirstOrDefault(), way, place);
            case IUnionConverter union:
                return Define(type, way, () =>
                    new Shape.Union([.. union.Cases.Select(option => Of(option.Type, null, way, place))])
                );
            case IOpenEnumConverter open:
                return Define(type, way, () =>
                    new Shape.Union([
                        .. open.Known.Select(known => new Shape.Literal(known)),
                        new Shape.Scalar("string"),
                    ])
                );
        }

        Nulls? item = nulls?.Parts.LastOrDefault() is { } last && last.Type == info.ElementType ? last : null;
        return info.Kind switch
        {
            JsonTypeInfoKind.Object => Define(
                type,
                way,
                () => Polymorphic(info, way) ?? Members(info, way, nulls),
                nulls
            ),
            _ when info.Kind != JsonTypeInfoKind.None && HoldsItself(info) => Undescribed(
                type,
                place,
                "it is a collection of itself"
            ),
            JsonTypeInfoKind.Enumerable => new Shape.List(Of(info.ElementType!, item, way, place)),
            JsonTypeInfoKind.Dictionary => new Shape.Map(
                Of(info.ElementType!, item, way, place),
                Leaves.KeysOf(contract.Find(info.KeyType!))
            ),
            _ => Leaves.Of(info, way) switch
            {
                null => Undescribed(type, place, "it has a converter of its own"),
                var leaf when EnumInfo.Of(info) is { Members: not [] } values => Define(type, way, () =>
                    new Shape.Enum(leaf, values)
                ),
                var leaf => leaf,
            },
        };
    }

    private Shape.Named Define(Type type, Way way, Func<Shape> read, Nulls? nulls = null)
    {
        string? key = type.IsGenericType ? nulls?.Key : null;
        if (_definitions.TryGetValue((type, way, key), out Definition? definition))
        {
            return new(definition);
        }

        Definition? outgoing = _definitions.GetValueOrDefault((type, Way.Out, key));
        if (outgoing is not null && !DiffersByWay(type, []))
        {
            return new(_definitions[(type, way, key)] = outgoing);
        }

        _definitions[(type, way, key)] = definition = new Definition(
            outgoing is null ? _names.For(type, nulls) : _names.Claim(outgoing.Name + "Input"),
            docs.Summary(type)
        );
        definition.Body = read();
        return new(definition);
    }

    private Shape? Polymorphic(JsonTypeInfo info, Way way) =>
        info.PolymorphismOptions is not { } options
            ? null
            : new Shape.Union([
                .. options.DerivedTypes.Select(derived => new Shape.Object([
                    .. derived.TypeDiscriminator is { } tag
                        ?
                        [
                            new Member(
                                options.TypeDiscriminatorPropertyName,
                                new Shape.Literal(tag is int number ? number : (JsonNode)(string)tag),
                                IsRequired: true
                            ),
                        ]
                        : Array.Empty<Member>(),
                    .. Members(contract.Find(derived.DerivedType)!, way).Members,
                ])),
                .. info.Type.IsAbstract || options.DerivedTypes.Any(derived => derived.DerivedType == info.Type)
                    ? []
                    : new[] { Members(info, way) },
            ]);

    private Shape.Object Members(JsonTypeInfo info, Way way, Nulls? owner = null) =>
        new([
            .. info
                .Properties.Where(property => Travels(property, way))
                .Select(property =>
                {
                    string place = $"{TypeNames.Of(info.Type)}.{JsonMembers.NameOf(property)}";
                    Nulls? nulls = JsonMembers.Nullability(property) is not { } declared
                        ? null
                        : owner?.OfMember((MemberInfo)property.AttributeProvider!, declared) ?? Nulls.Of(declared);
                    Shape shape =
                        property.CustomConverter is not null
                        || (
                            (property.NumberHandling ?? info.NumberHandling) is not null
                            && HoldsNumbers(property.PropertyType)
                        )
                            ? WithNull(
                                Leaves.Of(property, info, way)
                                    ?? Undescribed(property.PropertyType, place, "it has a converter of its own"),
                                IsNullable(property.PropertyType, nulls)
                            )
                            : Of(property.PropertyType, nulls, way, place);
                    return new Member(
                        property.Name,
                        shape,
                        IsAlwaysThere(property, way),
                        docs.Summary(property.AttributeProvider as MemberInfo),
                        JsonMembers.Attributes(property)
                    );
                }),
        ]);

    // Number handling reaches a number, and the items of a collection of numbers.
    private bool HoldsNumbers(Type type) =>
        (
            contract.Find(type) is { Kind: JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary } collection
                ? collection.ElementType!
                : type
        )
            is var item
        && (Nullable.GetUnderlyingType(item) ?? item).GetInterface("System.Numerics.INumber`1") is not null;

    private static bool Travels(JsonPropertyInfo property, Way way) =>
        way == Way.Out ? JsonMembers.IsWritten(property) : JsonMembers.RoundTrips(property);

    private static bool IsAlwaysThere(JsonPropertyInfo property, Way way) =>
        way == Way.In
            ? property.IsRequired
            : (
                JsonMembers.Attributes(property).OfType<JsonIgnoreAttribute>().FirstOrDefault()?.Condition
                ?? property.Options.DefaultIgnoreCondition
            ) switch
            {
                JsonIgnoreCondition.WhenWritingNull => !property.IsGetNullable,
                JsonIgnoreCondition.WhenWritingDefault => !property.IsGetNullable && !property.PropertyType.IsValueType,
                JsonIgnoreCondition.WhenWriting => false,
                _ => true,
            };

    private bool DiffersByWay(Type type, HashSet<Type> seen) =>
        seen.Add(type)
        && contract.Find(Nullable.GetUnderlyingType(type) ?? type) is { } info
        && (
            info.Properties.Where(property => Travels(property, Way.Out))
                .Any(property =>
                    !Travels(property, Way.In)
                    || IsAlwaysThere(property, Way.In) != IsAlwaysThere(property, Way.Out)
                    || (property.NumberHandling ?? info.NumberHandling) is not null
                    || DiffersByWay(property.PropertyType, seen)
                )
            || (info.Converter is IOptionalConverter optional && DiffersByWay(optional.ValueType, seen))
            || (info.Converter is IUnionConverter union && union.Cases.Any(option => DiffersByWay(option.Type, seen)))
            || (info.ElementType is { } item && DiffersByWay(item, seen))
            || (info.PolymorphismOptions?.DerivedTypes.Any(derived => DiffersByWay(derived.DerivedType, seen)) ?? false)
        );

    private bool HoldsItself(JsonTypeInfo info)
    {
        HashSet<Type> seen = [];
        JsonTypeInfo? inner = info;
        while (inner is { Kind: JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary } && seen.Add(inner.Type))
        {
            inner = contract.Find(inner.ElementType!);
        }

        return inner is { Kind: JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary };
    }

    private static Type MessageTypeOf(ActionInfo action) => action.GetType().GetMethod("CreateMessage")!.ReturnType;

    private Shape.Unknown Undescribed(Type type, string place, string reason)
    {
        Warnings.Add($"{TypeNames.Of(type)}, in {place}, is exported as unknown because {reason}.");
        return new();
    }
}
