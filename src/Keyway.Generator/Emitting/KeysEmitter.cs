using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the generated part of the schema class: its keys, such as <c>Shop.Orders.Create</c>, and the method that
/// lists them for the runtime. The snapshot Keys.verified.cs shows the output.
/// </summary>
internal static class KeysEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        SourceWriter writer = SourceWriter.StartFile(schema);
        writer.BlankLine();
        writer.Line($"[{RuntimeNames.CompilerServices}.GeneratedSchema<{model.FullName}>]");
        writer.OpenBlock($"{model.Declaration} : global::Keyway.ISchema<{model.FullName}>");
        PathClasses.Emit(writer, schema, pluralNoun: "keys", action => EmitKey(writer, schema, action));
        EmitDescribe(writer, schema);
        return writer.Finish();
    }

    private static void EmitKey(SourceWriter writer, ResolvedSchema schema, ResolvedAction action)
    {
        writer.ActionDocumentation(action.Model, fallbackSummary: $"The key of {DocComments.Code(action.Name)}.");
        writer.Line(EmittedAttributes.ActionName(action));
        writer.RepeatObsolete(action);

        string access = SourceWriter.Access(action.IsPublic);
        string type = schema.DeclaredKeyTypeOf(action);
        if (action.IsAtRoot)
        {
            // An action without a path has its key directly in the schema class. A field there might still be null when
            // the user's own static fields read it. So the key is a property that reads a field of another class.
            string field = KeyTypesEmitter.FieldOfRootKey(schema.Model, action);
            writer.Line($"{access} static {type} {action.MemberName} => {field};");
        }
        else
        {
            string keyClass = schema.KeyClassOf(action);
            writer.Line($"{access} static readonly {type} {action.MemberName} = new {keyClass}();");
        }
    }

    private static void EmitDescribe(SourceWriter writer, ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        string name = model.FullName;
        string header = $"static global::Keyway.SchemaInfo<{name}> global::Keyway.ISchema<{name}>.Describe()";
        string jsonContext = model.JsonContext is null ? "null" : $"static () => {model.JsonContext}.Default";

        writer.BlankLine();

        // Describe names every key. If one is obsolete, Describe is marked [Obsolete] too, so that C# lets it name that
        // key.
        if (schema.Actions.Any(action => action.Model.ObsoleteAttribute is not null))
        {
            writer.Line(EmittedAttributes.MayUseObsolete);
        }

        writer.Line($"{header} => {RuntimeNames.Helpers}.Describe<{name}>(");
        writer.Line($"    separator: {Identifiers.Literal(model.Separator)},");
        writer.Line($"    count: {schema.Actions.Count},");
        writer.Line($"    jsonContext: {jsonContext},");
        writer.Line("    actions: static () =>");
        writer.Line("    [");
        foreach (ResolvedAction action in schema.Actions)
        {
            writer.Line($"        {schema.KeyOf(action)},");
        }

        writer.Line("    ]);");
    }
}
