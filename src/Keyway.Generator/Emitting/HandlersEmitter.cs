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
        writer
            .Gap()
            .Summary($"The handlers of <see cref=\"{name}\"/>: an instance of each path type.")
            .Line(SourceWriter.GeneratedCode)
            .Open($"{(isPublic ? "public" : "internal")} sealed class {schema.Schema.HandlersName}");

        foreach (TableEntry entry in schema.Table)
        {
            writer
                .Gap()
                .Summary(
                    $"{(entry.IsEvents ? "The subscribers of events" : "Handles actions")} {SourceWriter.Place(entry)}."
                )
                .Line(
                    entry.IsEvents
                        ? $"public global::System.Collections.Generic.IList<{entry.Type.FullName}> {entry.Name} {{ get; set; }} = [];"
                        : $"public required {entry.Type.FullName} {entry.Name} {{ get; set; }}"
                );
        }

        string dispatcher = $"global::Keyway.Dispatcher<{name}>";
        string configure = $"global::System.Action<global::Keyway.DispatcherBuilder<{name}>>? configure = null";
        writer
            .Gap()
            .Summary("Creates a dispatcher that calls the handlers now in the table.")
            .Line("/// <param name=\"configure\">Adds middleware.</param>")
            .Line($"public {dispatcher} ToDispatcher({configure}) =>")
            .Line("    CreateDispatcher(_ => this, configure);")
            .Gap()
            .Summary("Creates a dispatcher for handlers that take that same dispatcher.")
            .Line(
                "/// <param name=\"handlers\">Makes the table. The dispatcher that it is given can be called once it has returned.</param>"
            )
            .Line("/// <param name=\"configure\">Adds middleware.</param>")
            .Line($"public static {dispatcher} CreateDispatcher(")
            .Line(
                $"    global::System.Func<{dispatcher}, {schema.Schema.Sibling(schema.Schema.HandlersName)}> handlers,"
            )
            .Line($"    {configure}) =>")
            .Line(
                "    global::Keyway.CompilerServices.GeneratedCode.CreateDispatcher(handlers, configure, static table =>"
            )
            .Line("    [");
        foreach (TableEntry entry in schema.Table)
        {
            writer.Line(
                entry.IsEvents
                    ? $"        ({entry.Type.FullName}[])[.. table.{entry.Name}],"
                    : $"        table.{entry.Name},"
            );
        }

        return writer.Line("    ]);").Finish();
    }
}
