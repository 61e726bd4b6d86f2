using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>Emits the handler table, whose required properties make a missing handler a build error.</summary>
internal static class HandlersEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        string name = schema.Schema.FullName;

        // A required property cannot be less visible than its class.
        bool isPublic = schema.Schema.IsPublic && schema.Table.All(entry => entry.Type.IsPublic);
        var writer = new SourceWriter(schema);
        writer.Gap()
            .Summary($"The handlers of <see cref=\"{name}\"/>: an instance of each path type.")
            .Line(SourceWriter.GeneratedCode)
            .Open($"{(isPublic ? "public" : "internal")} sealed class {schema.Schema.HandlersName}");

        foreach (TableEntry entry in schema.Table)
        {
            writer.Gap()
                .Summary($"Handles actions {(entry.Path is null ? "at the root" : $"of the path <c>{SourceWriter.DocText(entry.Path)}</c>")}.")
                .Line($"public required {entry.Type.FullName} {entry.Name} {{ get; set; }}");
        }

        writer.Gap()
            .Summary("Creates a dispatcher that calls the handlers now in the table.")
            .Open($"public global::Keyway.Dispatcher<{name}> ToDispatcher() => global::Keyway.CompilerServices.GeneratedCode.CreateDispatcher<{name}>(", "[");
        foreach (TableEntry entry in schema.Table)
        {
            writer.Line($"this.{entry.Name},");
        }

        return writer.Close("]);").Finish();
    }
}
