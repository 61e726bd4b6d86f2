using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>Emits a message type for each action. Equality and the rest come from the base class.</summary>
internal static class MessagesEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        var writer = new SourceWriter(schema);
        writer
            .Gap()
            .Summary($"The message types of <see cref=\"{schema.Schema.FullName}\"/>, one for each action.")
            .Line(SourceWriter.GeneratedCode)
            .Open($"{(schema.Schema.IsPublic ? "public" : "internal")} static class {schema.Schema.MessagesName}");

        writer.ForEachPath(schema, "messages", action =>
        {
            string name = Identifiers.Escape(action.Model.KeyName);
            TypeRef? content = action.Model.Content;

            // [Obsolete] goes on the constructor: a complete switch must still name the type.
            writer
                .Documentation(action, $"The message of <c>{SourceWriter.DocText(action.Name)}</c>.")
                .Line(SourceWriter.ActionName(action))
                .Line(
                    "[global::System.Text.Json.Serialization.JsonConverter(typeof(global::Keyway.MessageJsonConverter))]"
                )
                .Open(
                    $"{action.Accessibility} sealed class {name} : global::Keyway.Message{schema.TypeArgumentsOf(action)}"
                )
                .Summary("Creates the message.")
                .Line(action.Model.Obsolete)
                .Line(
                    $"public {name}({(content is null ? "" : content.FullName + " content")}) : base({schema.KeyOf(action)}, {(content is null ? "default" : "content")}) {{ }}"
                )
                .Close();
        });

        // A declaration that named a missing type would stop the build before the analyzer could say why it is missing.
        foreach (var (pathName, keyName) in schema.Broken)
        {
            string placeholder = $"public abstract class {Identifiers.Escape(keyName)};";
            writer
                .Gap()
                .Line("#pragma warning disable CS1591 // Stands in for an action that has an error.")
                .Line(pathName is null ? placeholder : $"public static partial class {pathName} {{ {placeholder} }}");
        }

        return writer.Finish();
    }
}
