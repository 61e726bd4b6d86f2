using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits a message type for each action, such as <c>ShopMessage.Orders.Create</c>. Each has only a constructor;
/// equality and the rest come from the base class. The snapshot Messages.verified.cs shows the output.
/// </summary>
internal static class MessagesEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        SourceWriter writer = SourceWriter.StartFile(schema);
        writer.BlankLine();
        writer.Summary($"The message types of {DocComments.See(model.FullName)}, one for each action.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.OpenBlock($"{SourceWriter.Access(model.IsPublic)} static class {model.MessagesName}");
        PathClasses.Emit(writer, schema, pluralNoun: "messages", action => EmitMessageType(writer, schema, action));
        foreach (BrokenAction broken in schema.BrokenActions)
        {
            EmitPlaceholder(writer, broken);
        }

        return writer.Finish();
    }

    private static void EmitMessageType(SourceWriter writer, ResolvedSchema schema, ResolvedAction action)
    {
        string access = SourceWriter.Access(action.IsPublic);
        string baseClass = "global::Keyway.Message" + schema.TypeArgumentsOf(action);

        writer.ActionDocumentation(action.Model, fallbackSummary: $"The message of {DocComments.Code(action.Name)}.");
        writer.Line(EmittedAttributes.ActionName(action));
        writer.Line(EmittedAttributes.MessageJsonConverter);
        writer.OpenBlock($"{access} sealed class {action.MemberName} : {baseClass}");
        EmitConstructor(writer, schema, action);
        if (action.Model.DefaultContent is { } defaultContent)
        {
            writer.BlankLine();
            writer.Summary("Creates the message with the default of each parameter.");
            writer.RepeatObsolete(action);
            writer.Line($$"""public {{action.MemberName}}() : this({{defaultContent.Expression}}) { }""");
        }

        writer.CloseBlock();
    }

    private static void EmitConstructor(SourceWriter writer, ResolvedSchema schema, ResolvedAction action)
    {
        TypeModel? content = action.Model.Content;
        string parameter = content is null ? "" : $"{content.FullName} content";
        string argument = content is null ? "default" : "content";
        string key = schema.KeyOf(action);

        writer.Summary("Creates the message.");

        // [Obsolete] goes on the constructor and not on the type, because a switch that covers every action must still
        // name the type.
        writer.RepeatObsolete(action);
        writer.Line($$"""public {{action.MemberName}}({{parameter}}) : base({{key}}, {{argument}}) { }""");
    }

    /// <summary>
    /// Emits an empty type for an action that has an error. Without it, a declaration that names the message type would
    /// stop the build before the analyzer could say what is wrong with the action.
    /// </summary>
    private static void EmitPlaceholder(SourceWriter writer, BrokenAction broken)
    {
        string declaration = $"public abstract class {Identifiers.Escape(broken.KeyName)};";
        if (broken.PathClassName is not null)
        {
            declaration = $$"""public static partial class {{broken.PathClassName}} { {{declaration}} }""";
        }

        writer.BlankLine();
        writer.Line("#pragma warning disable CS1591 // Stands in for an action that has an error.");
        writer.Line(declaration);
    }
}
