using System.Globalization;

namespace Keyway.Tool.Import;

/// <summary>
/// Writes enums of strings and enums of integers. Both can hold a value that the OpenAPI document does not list, so
/// that a client goes on working when its server adds a value.
/// </summary>
internal static class EnumTypeWriter
{
    /// <summary>Writes a struct around a string, with a static property for each known value.</summary>
    public static void Write(CSharpFile file, StringEnumType type, MemberNamer memberNamer)
    {
        string name = type.Name;
        file.Usings.Add(Namespaces.JsonSerialization, Namespaces.Keyway);
        file.Line($"[JsonConverter(typeof(OpenEnumJsonConverter<{name}>))]");
        file.OpenBlock($"public readonly record struct {name}(string Value) : IOpenEnumValue");

        // The scope keeps the members' names distinct, and the same as in the last import.
        NameScope members = memberNamer.OpenScope(type, alsoReserved: "Value");
        foreach (string value in type.Values)
        {
            string member = members.Claim(key: value, wish: CSharpNames.Pascal(value));
            file.Line($"public static {name} {member} => new({CSharpText.Literal(value)});");
            file.Gap();
        }

        file.Line("public override string ToString() => Value;");
        file.CloseBlock();
    }

    /// <summary>Writes a C# enum.</summary>
    public static void Write(CSharpFile file, IntegerEnumType type, MemberNamer memberNamer)
    {
        string name = type.Name;
        if (type.IsFlags)
        {
            file.Line("[global::System.Flags]");
        }

        // This converter also reads and writes a number that the document does not list.
        file.Usings.Add(Namespaces.JsonSerialization);
        file.Line($"[JsonConverter(typeof(JsonNumberEnumConverter<{name}>))]");
        string baseType = type.Underlying == BuiltinType.Int ? "" : " : long";
        file.OpenBlock($"public enum {name}{baseType}");

        NameScope members = memberNamer.OpenScope(type);
        foreach (var (documentName, value) in type.Members)
        {
            string member = members.Claim(key: documentName, wish: CSharpNames.Pascal(documentName));
            file.Line(string.Create(CultureInfo.InvariantCulture, $"{member} = {value},"));
        }

        file.CloseBlock();
    }
}
