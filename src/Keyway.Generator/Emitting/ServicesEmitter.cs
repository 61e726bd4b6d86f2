using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>Emits the AddShop method, and the table whose required properties keep a container's handlers complete.</summary>
internal static class ServicesEmitter
{
    private const string Services = "global::Microsoft.Extensions.DependencyInjection.IServiceCollection";

    public static SourceText Emit(ResolvedSchema schema)
    {
        string name = schema.Schema.FullName;
        List<TableEntry> contracts = [.. schema.Table.Where(entry => entry.Kind == PathKind.Contract)];
        string access = schema.Schema.IsPublic && contracts.All(entry => entry.Type.IsPublic) ? "public" : "internal";
        var writer = new SourceWriter(schema);
        if (contracts.Count > 0)
        {
            writer
                .Gap()
                .Summary($"Tells a container what implements each path interface of <see cref=\"{name}\"/>.")
                .Line(SourceWriter.GeneratedCode)
                .Open($"{access} sealed class {schema.Schema.ImplementationsName}");
            foreach (TableEntry entry in contracts)
            {
                writer
                    .Gap()
                    .Summary(
                        $"Handles actions {SourceWriter.Place(entry)}. Make it with <see cref=\"global::Keyway.Implementation\"/>."
                    )
                    .Line(
                        $"public required global::Keyway.IImplementation<{entry.Type.FullName}> {entry.Name} {{ get; set; }}"
                    );
            }
        }

        writer
            .CloseAll()
            .Gap()
            .Summary($"Registers <see cref=\"{name}\"/> in a container.")
            .Line(SourceWriter.GeneratedCode)
            .Line(SourceWriter.Hidden)
            .Open($"{access} static class {schema.Schema.ExtensionsName}")
            .Summary(
                $"Registers the dispatcher of <see cref=\"{name}\"/> and its handlers, which are scoped by default."
            )
            .Line("/// <param name=\"services\">The application's services.</param>")
            .Line(
                contracts.Count > 0
                    ? "/// <param name=\"implementations\">What implements each path interface.</param>"
                    : null
            )
            .Line("/// <param name=\"configure\">Adds middleware.</param>")
            .Line($"public static {Services} Add{schema.Schema.Name}(")
            .Line($"    this {Services} services,")
            .Line(
                contracts.Count > 0
                    ? $"    {schema.Schema.Sibling(schema.Schema.ImplementationsName)} implementations,"
                    : null
            )
            .Open($"    global::System.Action<global::Keyway.DispatcherBuilder<{name}>>? configure = null)")
            .Line($"var schema = new global::Keyway.CompilerServices.SchemaRegistration<{name}>(services, configure);");
        foreach (TableEntry entry in schema.Table.Where(entry => !entry.IsEvents))
        {
            writer.Line(
                entry.Kind == PathKind.Contract
                    ? $"schema.Add(implementations.{entry.Name});"
                    : $"schema.Add(typeof({entry.Type.FullName}));"
            );
        }

        return writer.Line("return services;").Finish();
    }
}
