using System.Reflection;

namespace Keyway.Shapes;

/// <summary>
/// Where one use of a type allows null. For <c>List&lt;string?&gt;</c> the root is not nullable, and its one part is.
/// The framework's <see cref="NullabilityInfo"/> is not enough, because it says that a member of type T may be null
/// unless T is constrained. Here, such a member is as nullable as the argument that T was given.
/// </summary>
/// <param name="Type">The type.</param>
/// <param name="IsNullable">Whether the value itself may be null.</param>
/// <param name="Parts">The tree of an array's item, or of each type argument.</param>
internal sealed record NullabilityTree(Type Type, bool IsNullable, NullabilityTree[] Parts)
{
    /// <summary>
    /// Spells where the parts allow null, with "?" for a part that does and "!" for one that does not:
    /// <c>Dictionary&lt;string, Order?&gt;</c> gives <c>!?</c>. Two uses of one generic type have the same signature if
    /// they allow null in the same places.
    /// </summary>
    public string Signature => string.Concat(Parts.Select(part => (part.IsNullable ? "?" : "!") + part.Signature));

    public static NullabilityTree Of(NullabilityInfo info)
    {
        NullabilityInfo[] parts = info.ElementType is { } item ? [item] : info.GenericTypeArguments;
        return new NullabilityTree(info.Type, info.ReadState == NullabilityState.Nullable, [.. parts.Select(Of)]);
    }

    /// <summary>
    /// The tree of a property or a field of this type. If this tree is that of <c>Page&lt;string?&gt;</c>, then the
    /// member <c>T[] Items</c> gets the tree of <c>string?[]</c>.
    /// </summary>
    /// <param name="member">The property or the field.</param>
    /// <param name="reported">What the framework says about that member.</param>
    public NullabilityTree OfMember(MemberInfo member, NullabilityInfo reported)
    {
        Type owner = Nullable.GetUnderlyingType(Type) ?? Type;
        bool mayUseOurTypeArguments = owner.IsGenericType && member.DeclaringType == owner;
        if (!mayUseOurTypeArguments)
        {
            return Of(reported);
        }

        // The open member is the one in Page<T>, whose type still has T in it.
        MemberInfo openMember = owner.GetGenericTypeDefinition().GetMemberWithSameMetadataDefinitionAs(member);
        Type openType = openMember is PropertyInfo property ? property.PropertyType : ((FieldInfo)openMember).FieldType;
        return Substitute(openType, Of(reported), new NullableAnnotations(openMember));
    }

    /// <summary>Walks a member's type, and replaces each type parameter with the tree of its argument.</summary>
    /// <param name="openType">The member's type or a part of it, as it is declared: <c>T[]</c>.</param>
    /// <param name="reported">The framework's tree for the same part, as it is used: <c>string[]</c>.</param>
    /// <param name="annotations">Reads the member's question marks in order. It stands at this part.</param>
    private NullabilityTree Substitute(Type openType, NullabilityTree reported, NullableAnnotations annotations)
    {
        if (Nullable.GetUnderlyingType(openType) is { } underlying)
        {
            return Substitute(underlying, reported, annotations) with { Type = reported.Type, IsNullable = true };
        }

        bool hasQuestionMark = annotations.ReadNext(openType);
        if (openType.IsGenericParameter)
        {
            NullabilityTree argument = Parts[openType.GenericParameterPosition];
            return hasQuestionMark ? argument with { IsNullable = true } : argument;
        }

        // The framework misreads the question marks that follow a type parameter whose argument is a value type. So its
        // answer for each part is reset to "not nullable", and only the marks that are read here count.
        Type[] openParts = openType.IsArray ? [openType.GetElementType()!] : openType.GetGenericArguments();
        List<NullabilityTree> parts = [];
        foreach ((Type openPart, NullabilityTree reportedPart) in openParts.Zip(reported.Parts))
        {
            parts.Add(Substitute(openPart, reportedPart with { IsNullable = false }, annotations));
        }

        bool isNullable = reported.IsNullable || (hasQuestionMark && !openType.IsValueType);
        return new NullabilityTree(reported.Type, isNullable, [.. parts]);
    }
}
