using Keyway.Tool.Describing;
using static Keyway.Tool.TypeScript.TypeScriptSyntax;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes a schema as one TypeScript file that imports nothing. First come the schema's own types and tables. Then
/// comes client.ts, which is the same for every schema and uses those tables.
/// </summary>
internal static class TypeScriptWriter
{
    public static string Write(SchemaDescription schema, MessageFields messageFields)
    {
        var types = new TypeScriptTypes(messageFields);
        var tree = new SchemaTreeWriter(schema, types);
        var messages = new MessageTypesWriter(schema, types, messageFields);
        string[] sections =
        [
            $"// The schema {schema.Type.Name}, written by keyway export. Do not edit.",
            .. schema.Shapes.Definitions.Select(types.Declare),
            tree.WriteInterface(),
            tree.WriteConstant(),
            .. messages.WriteSections(),
            ClientInterfaceWriter.Write(schema, messageFields, tree.HasRootGroup),
            $"const separator: string = {Quote(schema.Separator)};",
            RouteTableWriter.Write(schema),
            ReadClientCode(),
        ];
        return string.Join("\n\n", sections);
    }

    private static string ReadClientCode()
    {
        using var reader = new StreamReader(typeof(TypeScriptWriter).Assembly.GetManifestResourceStream("client.ts")!);
        return reader.ReadToEnd();
    }
}
