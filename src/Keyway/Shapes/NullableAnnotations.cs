using System.Reflection;

namespace Keyway.Shapes;

/// <summary>
/// Reads where the declared type of a property or a field has question marks, for <see cref="NullabilityTree"/>.
/// The compiler records a flag for each part of the type, from left to right. So <c>Dictionary&lt;string, T?&gt;</c>
/// has three flags, and only the last says "question mark". If all flags are equal, the compiler records just one.
/// </summary>
internal sealed class NullableAnnotations
{
    private const byte QuestionMark = 2;

    private readonly Queue<byte> _flags = [];

    // Holds for every part if the compiler has recorded a single flag, and no list.
    private readonly byte _commonFlag;

    public NullableAnnotations(MemberInfo member)
    {
        switch (FindFlags(member))
        {
            case byte commonFlag:
                _commonFlag = commonFlag;
                break;
            case IEnumerable<CustomAttributeTypedArgument> flags:
                _flags = new Queue<byte>(flags.Select(flag => (byte)flag.Value!));
                break;
        }
    }

    /// <summary>Tells whether the next part of the type has a question mark, and moves past that part's flag.</summary>
    /// <param name="part">The next part. It must not be a <see cref="Nullable{T}"/>, which has no flag.</param>
    public bool ReadNext(Type part)
    {
        // A struct that is not generic has no flag either.
        bool hasFlag = part.IsGenericParameter || !part.IsValueType || part.IsGenericType;
        if (!hasFlag)
        {
            return false;
        }

        byte flag = _flags.Count > 0 ? _flags.Dequeue() : _commonFlag;
        return flag == QuestionMark;
    }

    // A member with no flags of its own takes the flag of the nearest enclosing type that has one.
    private static object? FindFlags(MemberInfo member)
    {
        object? flags = ArgumentOf(member, "System.Runtime.CompilerServices.NullableAttribute");
        Type? enclosing = member.DeclaringType;
        while (flags is null && enclosing is not null)
        {
            flags = ArgumentOf(enclosing, "System.Runtime.CompilerServices.NullableContextAttribute");
            enclosing = enclosing.DeclaringType;
        }

        return flags;
    }

    // The attribute is found by name, because the compiler may put a copy of its class into each assembly.
    private static object? ArgumentOf(MemberInfo member, string attributeName)
    {
        CustomAttributeData? attribute = member.CustomAttributes.FirstOrDefault(candidate =>
            candidate.AttributeType.FullName == attributeName
        );
        return attribute?.ConstructorArguments[0].Value;
    }
}
