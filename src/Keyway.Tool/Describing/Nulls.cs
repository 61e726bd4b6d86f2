using System.Reflection;

namespace Keyway.Tool.Describing;

/// <summary>
/// Where a use of a type allows null. The framework says that a member of type T may be null unless T is constrained;
/// here it is as nullable as the argument that T was given.
/// </summary>
/// <param name="Type">The type.</param>
/// <param name="IsNullable">Whether the value itself may be null.</param>
/// <param name="Parts">The same for an array's item, or for each type argument.</param>
internal sealed record Nulls(Type Type, bool IsNullable, Nulls[] Parts)
{
    private const byte Annotated = 2;

    /// <summary>Tells uses of one generic type apart.</summary>
    public string Key => string.Concat(Parts.Select(part => (part.IsNullable ? "?" : "!") + part.Key));

    public static Nulls Of(NullabilityInfo info) =>
        new(
            info.Type,
            info.ReadState == NullabilityState.Nullable,
            [.. (info.ElementType is { } item ? [item] : info.GenericTypeArguments).Select(Of)]
        );

    /// <summary>For a property or a field of this use.</summary>
    public Nulls OfMember(MemberInfo member, NullabilityInfo info)
    {
        if (
            member.DeclaringType is not { IsGenericType: true } owner
            || owner != (Nullable.GetUnderlyingType(Type) ?? Type)
        )
        {
            return Of(info);
        }

        MemberInfo open = owner.GetGenericTypeDefinition().GetMemberWithSameMetadataDefinitionAs(member);
        using IEnumerator<byte> flags = Flags(open).GetEnumerator();
        return Substitute((open as PropertyInfo)?.PropertyType ?? ((FieldInfo)open).FieldType, Of(info), flags);
    }

    // The compiler writes a flag for each part of a type in order, but none for Nullable or for a struct that is not generic.
    private Nulls Substitute(Type open, Nulls closed, IEnumerator<byte> flags)
    {
        if (Nullable.GetUnderlyingType(open) is { } inner)
        {
            return Substitute(inner, closed, flags) with { Type = closed.Type, IsNullable = true };
        }

        bool isAnnotated =
            (open.IsGenericParameter || !open.IsValueType || open.IsGenericType)
            && flags.MoveNext()
            && flags.Current == Annotated;
        if (open.IsGenericParameter)
        {
            return Parts[open.GenericParameterPosition] is var given && isAnnotated
                ? given with
                {
                    IsNullable = true,
                }
                : given;
        }

        // After a type parameter that is given a value type, the framework reads the wrong flags, so those of the parts are read here.
        Type[] parts = open.IsArray ? [open.GetElementType()!] : open.GetGenericArguments();
        return closed with
        {
            IsNullable = closed.IsNullable || (isAnnotated && !open.IsValueType),
            Parts =
            [
                .. parts.Zip(closed.Parts, (part, own) => Substitute(part, own with { IsNullable = false }, flags)),
            ],
        };
    }

    // One flag stands for all, and with none the nearest enclosing type's holds.
    private static IEnumerable<byte> Flags(MemberInfo member)
    {
        object? found = Argument(member, "NullableAttribute");
        for (Type? type = member.DeclaringType; found is null && type is not null; type = type.DeclaringType)
        {
            found = Argument(type, "NullableContextAttribute");
        }

        return found is IEnumerable<CustomAttributeTypedArgument> each
            ? each.Select(flag => (byte)flag.Value!)
            : Enumerable.Repeat(found as byte? ?? 0, int.MaxValue);
    }

    private static object? Argument(MemberInfo member, string attribute) =>
        member
            .CustomAttributes.FirstOrDefault(data =>
                data.AttributeType.FullName == "System.Runtime.CompilerServices." + attribute
            )
            ?.ConstructorArguments[0]
            .Value;
}
