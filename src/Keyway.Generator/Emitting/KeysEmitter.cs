using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>Emits the schema class's part: its keys, and the metadata that lists them.</summary>
internal static class KeysEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        string name = schema.Schema.FullName;
        var writer = new SourceWriter(schema);
        writer
            .Gap()
            .Line($"[global::Keyway.CompilerServices.GeneratedSchema<{name}>]")
            .Open($"{schema.Schema.Declaration} : global::Keyway.ISchema<{name}>");

        writer.ForEachPath(schema, "keys", action =>
            writer
                .Documentation(action, $"The key of <c>{SourceWriter.DocText(action.Name)}</c>.")
                .Line(SourceWriter.ActionName(action))
                .Line(action.Model.Obsolete)
                .Line(
                    action.PathName is null
                        ? $"{action.Accessibility} static {schema.KeyTypeOf(action)} {Identifiers.Escape(action.Model.KeyName)} => {schema.Schema.Sibling(schema.Schema.KeyTypesName)}.Root.{action.KeyClassName};"
                        : $"{action.Accessibility} static readonly {schema.KeyTypeOf(action)} {Identifiers.Escape(action.Model.KeyName)} = new {schema.KeyClassOf(action)}();"
                )
        );

        writer
            .Gap()
            .Line(schema.Actions.Any(action => action.Model.Obsolete is not null) ? SourceWriter.MayUseObsolete : null)
            .Line(
                $"static global::Keyway.SchemaInfo<{name}> global::Keyway.ISchema<{name}>.Describe() => global::Keyway.CompilerServices.GeneratedCode.Describe<{name}>("
            )
            .Line($"    separator: {Identifiers.Literal(schema.Schema.Separator)},")
            .Line($"    count: {schema.Actions.Count},")
            .Line(
                $"    jsonContext: {(schema.Schema.JsonContext is { } context ? $"static () => {context}.Default" : "null")},"
            )
            .Line("    actions: static () =>")
            .Line("    [");
        foreach (ResolvedAction action in schema.Actions)
        {
            writer.Line($"        {schema.KeyOf(action)},");
        }

        return writer.Line("    ]);").Finish();
    }
}
