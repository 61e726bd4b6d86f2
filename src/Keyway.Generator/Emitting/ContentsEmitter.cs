using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the content type of each action that has several parameters, such as <c>ShopContent.Stock.Move</c>. The
/// snapshot Contents.verified.cs shows the output.
/// </summary>
internal static class ContentsEmitter
{
    public static bool IsNeeded(ResolvedSchema schema) => schema.Actions.Any(HasParameterList);

    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        string schemaLink = DocComments.See(model.FullName);
        SourceWriter writer = SourceWriter.StartFile(schema);
        writer.BlankLine();
        writer.Summary($"The contents of the actions of {schemaLink} that have several parameters.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.OpenBlock($"{SourceWriter.Access(model.IsPublic)} static class {model.ContentsName}");

        ResolvedSchema withLists = schema with { Actions = schema.Actions.Where(HasParameterList).ToEquatable() };
        PathClasses.Emit(writer, withLists, pluralNoun: "contents", action =>
            new ContentStructEmitter(writer, action).Emit()
        );
        return writer.Finish();
    }

    private static bool HasParameterList(ResolvedAction action) => action.Model.ParameterList is not null;
}
