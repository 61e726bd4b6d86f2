using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the handler table, such as <c>ShopHandlers</c>. Its properties are required, so a missing handler is a build
/// error. The snapshot Handlers.verified.cs shows the output.
/// </summary>
internal static class HandlersEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;

        // A required property cannot be less visible than its class.
        bool isPublic = model.IsPublic && schema.HandlerTable.All(entry => entry.Type.IsPublic);

        SourceWriter writer = SourceWriter.StartFile(schema);
        writer.BlankLine();
        writer.Summary($"The handlers of {DocComments.See(model.FullName)}: an instance of each path type.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.OpenBlock($"{SourceWriter.Access(isPublic)} sealed class {model.HandlersName}");
        foreach (HandlerTableEntry entry in schema.HandlerTable)
        {
            EmitProperty(writer, entry);
        }

        EmitToDispatcher(writer, model);
        EmitCreateDispatcher(writer, schema);
        return writer.Finish();
    }

    private static void EmitProperty(SourceWriter writer, HandlerTableEntry entry)
    {
        writer.BlankLine();
        if (entry.IsEvents)
        {
            string listType = $"global::System.Collections.Generic.IList<{entry.Type.FullName}>";
            writer.Summary($"The subscribers of events {DocComments.WhereInSchema(entry)}.");
            writer.Line($$"""public {{listType}} {{entry.Name}} { get; set; } = [];""");
        }
        else
        {
            writer.Summary($"Handles actions {DocComments.WhereInSchema(entry)}.");
            writer.Line($$"""public required {{entry.Type.FullName}} {{entry.Name}} { get; set; }""");
        }
    }

    private static void EmitToDispatcher(SourceWriter writer, SchemaModel model)
    {
        string dispatcher = RuntimeNames.DispatcherOf(model);
        string configure = RuntimeNames.ConfigureParameterOf(model);

        writer.BlankLine();
        writer.Summary("Creates a dispatcher that calls the handlers now in the table.");
        writer.Param("configure", "Adds middleware.");
        writer.Line($"public {dispatcher} ToDispatcher({configure}) =>");
        writer.Line("    CreateDispatcher(_ => this, configure);");
    }

    private static void EmitCreateDispatcher(SourceWriter writer, ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        string dispatcher = RuntimeNames.DispatcherOf(model);
        string configure = RuntimeNames.ConfigureParameterOf(model);
        string table = model.FullNameOfSibling(model.HandlersName);

        writer.BlankLine();
        writer.Summary("Creates a dispatcher for handlers that take that same dispatcher.");
        writer.Param(
            "handlers",
            "Makes the table. The dispatcher that it is given can be called once it has returned."
        );
        writer.Param("configure", "Adds middleware.");
        writer.Line($"public static {dispatcher} CreateDispatcher(");
        writer.Line($"    global::System.Func<{dispatcher}, {table}> handlers,");
        writer.Line($"    {configure}) =>");

        // The runtime finds a handler by its position in this list, so the list keeps the order of HandlerTable.
        writer.Line($"    {RuntimeNames.Helpers}.CreateDispatcher(handlers, configure, static table =>");
        writer.Line("    [");
        foreach (HandlerTableEntry entry in schema.HandlerTable)
        {
            writer.Line($"        {HandlerOrSubscribers(entry)},");
        }

        writer.Line("    ]);");
    }

    /// <summary>
    /// What the dispatcher keeps for a path type: its handler, or a copy of its subscribers as an array.
    /// </summary>
    private static string HandlerOrSubscribers(HandlerTableEntry entry)
    {
        string property = $"table.{entry.Name}";
        return entry.IsEvents ? $"({entry.Type.FullName}[])[.. {property}]" : property;
    }
}
