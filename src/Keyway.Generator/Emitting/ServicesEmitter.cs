using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the method that registers a schema for dependency injection, such as <c>AddShop</c>. A path type that is an
/// interface or an abstract class is called a contract here. If the schema has contracts, the method takes a generated
/// class such as <c>ShopImplementations</c>, with one property for each. The properties are required, so a contract
/// without an implementation is a build error. The snapshot Services.verified.cs shows the output.
/// </summary>
internal static class ServicesEmitter
{
    private const string ServiceCollection = "global::Microsoft.Extensions.DependencyInjection.IServiceCollection";

    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        List<HandlerTableEntry> contracts = [.. schema.HandlerTable.Where(IsContract)];
        bool hasContracts = contracts.Count > 0;
        bool isPublic = model.IsPublic && contracts.All(entry => entry.Type.IsPublic);
        string access = SourceWriter.Access(isPublic);

        SourceWriter writer = SourceWriter.StartFile(schema);
        if (hasContracts)
        {
            EmitImplementationsTable(writer, model, contracts, access);
        }

        // A class with extension methods cannot be nested, so it stands outside the types around the schema.
        writer.CloseAllBlocks();
        writer.BlankLine();
        writer.Summary($"Registers {DocComments.See(model.FullName)} in a container.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.Line(EmittedAttributes.HiddenFromEditor);
        writer.OpenBlock($"{access} static class {model.ExtensionsName}");
        OpenAddMethod(writer, model, hasContracts);
        EmitRegistrations(writer, schema);
        return writer.Finish();
    }

    private static void EmitImplementationsTable(
        SourceWriter writer,
        SchemaModel model,
        List<HandlerTableEntry> contracts,
        string access
    )
    {
        writer.BlankLine();
        writer.Summary($"Tells a container what implements each path interface of {DocComments.See(model.FullName)}.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.OpenBlock($"{access} sealed class {model.ImplementationsName}");

        string implementationLink = DocComments.See("global::Keyway.Implementation");
        foreach (HandlerTableEntry entry in contracts)
        {
            string type = $"global::Keyway.IImplementation<{entry.Type.FullName}>";
            writer.BlankLine();
            writer.Summary($"Handles actions {DocComments.WhereInSchema(entry)}. Make it with {implementationLink}.");
            writer.Line($$"""public required {{type}} {{entry.Name}} { get; set; }""");
        }

        writer.CloseBlock();
    }

    /// <summary>Writes the method's header and opening brace. <c>Finish</c> closes the method and its class.</summary>
    private static void OpenAddMethod(SourceWriter writer, SchemaModel model, bool hasContracts)
    {
        string schemaLink = DocComments.See(model.FullName);
        writer.Summary($"Registers the dispatcher of {schemaLink} and its handlers, which are scoped by default.");
        writer.Param("services", "The application's services.");
        if (hasContracts)
        {
            writer.Param("implementations", "What implements each path interface.");
        }

        writer.Param("configure", "Adds middleware.");
        writer.Line($"public static {ServiceCollection} Add{model.Name}(");
        writer.Line($"    this {ServiceCollection} services,");
        if (hasContracts)
        {
            writer.Line($"    {model.FullNameOfSibling(model.ImplementationsName)} implementations,");
        }

        writer.OpenBlock($"    {RuntimeNames.ConfigureParameterOf(model)})");
    }

    private static void EmitRegistrations(SourceWriter writer, ResolvedSchema schema)
    {
        string registration = $"{RuntimeNames.CompilerServices}.SchemaRegistration<{schema.Model.FullName}>";
        writer.Line($"var schema = new {registration}(services, configure);");

        // Path types marked [Events] are skipped, because each assembly registers its own subscribers.
        foreach (HandlerTableEntry entry in schema.HandlerTable.Where(entry => !entry.IsEvents))
        {
            string handler = IsContract(entry) ? $"implementations.{entry.Name}" : $"typeof({entry.Type.FullName})";
            writer.Line($"schema.Add({handler});");
        }

        writer.Line("return services;");
    }

    private static bool IsContract(HandlerTableEntry entry) => entry.Kind == PathTypeKind.Contract;
}
