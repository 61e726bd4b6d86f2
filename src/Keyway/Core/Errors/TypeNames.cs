namespace Keyway;

/// <summary>Spells types as C# does, for error messages: <c>List&lt;int?&gt;</c>, and not <c>List`1</c>.</summary>
internal static class TypeNames
{
    public static string Of(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return Of(underlying) + "?";
        }

        if (type.IsArray)
        {
            return Of(type.GetElementType()!) + "[]";
        }

        if (type.IsGenericType)
        {
            string name = type.Name.Split('`')[0];
            string arguments = string.Join(", ", type.GetGenericArguments().Select(Of));
            return $"{name}<{arguments}>";
        }

        // An enum has the type code of its underlying number.
        if (type.IsEnum)
        {
            return type.Name;
        }

        return KeywordOf(Type.GetTypeCode(type)) ?? type.Name;
    }

    private static string? KeywordOf(TypeCode code) =>
        code switch
        {
            TypeCode.Boolean => "bool",
            TypeCode.Byte => "byte",
            TypeCode.SByte => "sbyte",
            TypeCode.Int16 => "short",
            TypeCode.UInt16 => "ushort",
            TypeCode.Int32 => "int",
            TypeCode.UInt32 => "uint",
            TypeCode.Int64 => "long",
            TypeCode.UInt64 => "ulong",
            TypeCode.Single => "float",
            TypeCode.Double => "double",
            TypeCode.Decimal => "decimal",
            TypeCode.Char => "char",
            TypeCode.String => "string",
            _ => null,
        };
}
