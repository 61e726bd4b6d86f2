using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits a sealed class for each key, inside one class such as <c>ShopKeyTypes</c>. The JIT sees a key's exact class,
/// so it turns the dispatch into a direct call of the handler. The snapshot KeyTypes.verified.cs shows the output.
/// </summary>
internal static class KeyTypesEmitter
{
    private const string RootKeysClass = "Root";

    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        SourceWriter writer = SourceWriter.StartFile(schema);
        writer.BlankLine();
        writer.Summary($"The classes behind the keys of {DocComments.See(model.FullName)}.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.Line(EmittedAttributes.HiddenFromEditor);
        writer.OpenBlock($"{SourceWriter.Access(model.IsPublic)} static class {model.KeyTypesName}");
        foreach (ResolvedAction action in schema.Actions)
        {
            new KeyClassEmitter(writer, schema, action).Emit();
        }

        EmitRootKeys(writer, schema);
        return writer.Finish();
    }

    /// <summary>The full name of the field that holds the key of an action at the schema's root.</summary>
    public static string FieldOfRootKey(SchemaModel schema, ResolvedAction action)
    {
        string keyTypes = schema.FullNameOfSibling(schema.KeyTypesName);
        return $"{keyTypes}.{RootKeysClass}.{action.KeyClassName}";
    }

    /// <summary>
    /// Emits a class whose fields hold the keys of the root actions, which are those without a path. If the keys were
    /// fields of the schema class, the user's own static fields in that class would be initialized first, and would see
    /// the keys as null.
    /// </summary>
    private static void EmitRootKeys(SourceWriter writer, ResolvedSchema schema)
    {
        List<ResolvedAction> rootActions = [.. schema.Actions.Where(action => action.IsAtRoot)];
        if (rootActions.Count == 0)
        {
            return;
        }

        writer.BlankLine();
        writer.OpenBlock($"internal static class {RootKeysClass}");
        foreach (ResolvedAction action in rootActions)
        {
            writer.Line($"internal static readonly {schema.KeyClassOf(action)} {action.KeyClassName} = new();");
        }

        writer.CloseBlock();
    }
}
