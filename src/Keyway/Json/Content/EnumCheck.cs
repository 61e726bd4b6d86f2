using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Refuses a number that no member of its enum has, which the serializer lets through. It walks a content that has been
/// read, and is no part of the serializer's contract, because a result may hold a member that its server has gained.
/// </summary>
internal sealed class EnumCheck(JsonContract contract)
{
    private readonly ConcurrentDictionary<Type, Plan?> _plans = [];

    /// <summary>Whether a value of this type can hold such a number.</summary>
    public bool Concerns(Type type) => PlanOf(type) is not null;

    /// <exception cref="StrayEnumException">The content holds such a number.</exception>
    public void Run(object? content, Type declared)
    {
        HashSet<object>? seen = null;
        if (Find(content, declared, ref seen) is { } stray)
        {
            throw stray;
        }
    }

    private StrayEnumException? Find(object? value, Type declared, ref HashSet<object>? seen)
    {
        // A setter or a reference handler can tie a recursive type into a cycle.
        if (value is null || PlanOf(declared) is not { } plan || (plan.IsRecursive && !(seen ??= new(ReferenceEqualityComparer.Instance)).Add(value)))
        {
            return null;
        }

        if (plan.Info.Type.IsEnum)
        {
            return Enum.IsDefined(plan.Info.Type, value) ? null : new(plan.Info);
        }

        if (plan.Info.Converter is IOptionalConverter optional)
        {
            return ((IOptional)value).TryGet(out object? present) ? Find(present, optional.ValueType, ref seen) : null;
        }

        if (plan.Info.Converter is IUnionConverter union)
        {
            return Find(((Union)value).Value, UnionCase.Of(union.Cases, (Union)value).Type, ref seen);
        }

        plan = (plan.Info.PolymorphismOptions is null ? null : PlanOf(value.GetType())) ?? plan;
        foreach (var (property, absent) in plan.Members)
        {
            if (property.Get!(value) is var member && absent?.Equals(member) != true && Find(member, property.PropertyType, ref seen) is { } stray)
            {
                return stray.Within(ContentPlace.Step(property.Name));
            }
        }

        return plan.Info.ElementType is null || NullItemCheck.IsDefaultStruct(value) ? null : FindInItems(value, plan.Info, ref seen);
    }

    private StrayEnumException? FindInItems(object collection, JsonTypeInfo info, ref HashSet<object>? seen)
    {
        if (collection is IDictionary dictionary && info.KeyType is not null)
        {
            foreach (DictionaryEntry entry in dictionary)
            {
                if ((Find(entry.Key, info.KeyType, ref seen) ?? Find(entry.Value, info.ElementType!, ref seen)) is { } stray)
                {
                    return stray.Within(ContentPlace.Step(Convert.ToString(entry.Key, CultureInfo.InvariantCulture)!));
                }
            }
        }
        else if (collection is IEnumerable items && info.KeyType is null)
        {
            int index = 0;
            foreach (object? item in items)
            {
                if (Find(item, info.ElementType!, ref seen) is { } stray)
                {
                    return stray.Within(string.Create(CultureInfo.InvariantCulture, $"[{index}]"));
                }

                index++;
            }
        }

        return null;
    }

    private Plan? PlanOf(Type type) => _plans.GetOrAdd(type, static (type, check) => check.MakePlan(type), this);

    private Plan? MakePlan(Type type) => InfoOf(type) is { } info && HoldsEnum(info)
        ? new(info, [.. Checked(info).Where(property => HoldsEnum(InfoOf(property.PropertyType))).Select(property => (property, Absent(property)))], Below(info).Contains(info))
        : null;

    // A member that the sender left out is zero, which its enum need not have.
    private static object? Absent(JsonPropertyInfo property) => property is { IsRequired: false, PropertyType.IsEnum: true } ? Enum.ToObject(property.PropertyType, 0) : null;

    private static IEnumerable<JsonPropertyInfo> Checked(JsonTypeInfo info) =>
        info.Properties.Where(property => JsonMembers.RoundTrips(property) && (property.CustomConverter is null || EnumInfo.IsByName(JsonMembers.Attributes(property)) == true));

    private bool HoldsEnum(JsonTypeInfo? info) => info is not null && Below(info).Prepend(info).Any(part => EnumInfo.Of(part) is { IsClosed: true });

    /// <summary>Each type that a value of this one can hold, at any depth.</summary>
    private IEnumerable<JsonTypeInfo> Below(JsonTypeInfo root)
    {
        HashSet<JsonTypeInfo> found = [];
        for (Queue<JsonTypeInfo> open = new([root]); open.TryDequeue(out JsonTypeInfo? info);)
        {
            Type?[] parts =
            [
                info.KeyType,
                info.ElementType,
                (info.Converter as IOptionalConverter)?.ValueType,
                .. (info.Converter as IUnionConverter)?.Cases.Select(option => option.Type) ?? [],
                .. info.PolymorphismOptions?.DerivedTypes.Select(derived => derived.DerivedType) ?? [],
                .. Checked(info).Select(property => property.PropertyType),
            ];
            foreach (JsonTypeInfo part in parts.OfType<Type>().Select(InfoOf).OfType<JsonTypeInfo>().Where(found.Add))
            {
                open.Enqueue(part);
                yield return part;
            }
        }
    }

    private JsonTypeInfo? InfoOf(Type type) => contract.Find(Nullable.GetUnderlyingType(type) ?? type);

    /// <summary>A type that can hold an enum, with the members that lead to one.</summary>
    private sealed record Plan(JsonTypeInfo Info, (JsonPropertyInfo Property, object? Absent)[] Members, bool IsRecursive);
}

/// <summary>A content holds a number that its enum does not have.</summary>
internal sealed class StrayEnumException(JsonTypeInfo expected) : JsonException
{
    public JsonTypeInfo Expected => expected;

    /// <summary>The path from the content to the number.</summary>
    public string Place { get; private set; } = "";

    public StrayEnumException Within(string step)
    {
        Place = step + Place;
        return this;
    }
}
