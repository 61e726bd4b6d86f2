using System.Reflection;

namespace Keyway;

/// <summary>
/// Finds the attributes that the C# 15 compiler puts on a union and on a closed class. They are found by name, because
/// .NET 10 lacks them, and so each assembly declares its own.
/// </summary>
internal static class CompilerMarks
{
    public static bool IsUnion(Type type) => Find(type, "UnionAttribute") is not null;

    public static CustomAttributeData? FindClosed(Type type) =>
        type.IsAbstract ? Find(type, "IsClosedTypeAttribute") : null;

    private static CustomAttributeData? Find(Type type, string name) =>
        type.CustomAttributes.FirstOrDefault(attribute =>
            attribute.AttributeType.Name == name
            && attribute.AttributeType.Namespace == "System.Runtime.CompilerServices"
        );
}
