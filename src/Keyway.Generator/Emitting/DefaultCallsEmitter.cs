using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the overloads of <c>SendAsync</c> that take no content, for actions whose parameters all have defaults. The
/// snapshot DefaultCalls.verified.cs shows the output.
/// </summary>
/// <remarks>
/// They are extension methods, and the keys keep their usual types, so that giving a parameter a default changes
/// nothing for existing callers. Another action may have the same types and no default. <c>ContentAnalyzer</c> refuses
/// a call of such an action.
/// </remarks>
internal static class DefaultCallsEmitter
{
    public static bool IsNeeded(ResolvedSchema schema) => schema.Actions.Any(HasDefaultContent);

    public static SourceText Emit(ResolvedSchema schema)
    {
        SchemaModel model = schema.Model;
        string schemaLink = DocComments.See(model.FullName);
        SourceWriter writer = SourceWriter.StartFile(schema);

        // A class with extension methods cannot be nested, so it stands outside the types around the schema.
        writer.CloseAllBlocks();
        writer.BlankLine();
        writer.Summary($"Calls the actions of {schemaLink} whose parameters all have defaults.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.Line(EmittedAttributes.HiddenFromEditor);
        writer.Line(EmittedAttributes.HiddenFromDebugger);
        writer.OpenBlock($"{SourceWriter.Access(model.IsPublic)} static class {model.DefaultCallsName}");

        IEnumerable<IEnumerable<ResolvedAction>> bySignature = schema
            .Actions.Where(HasDefaultContent)
            .GroupBy(action =>
                (action.Model.DefaultContent!.RuntimeContent, action.Model.DefaultContent.RuntimeResult)
            );
        foreach (IEnumerable<ResolvedAction> actions in bySignature)
        {
            EmitOverloads(writer, model, [.. actions]);
        }

        return writer.Finish();
    }

    /// <param name="writer">The file to write to.</param>
    /// <param name="schema">The actions' schema.</param>
    /// <param name="actions">Actions whose types differ at most in what C# cannot overload on, such as a "?".</param>
    private static void EmitOverloads(SourceWriter writer, SchemaModel schema, List<ResolvedAction> actions)
    {
        ActionModel first = actions[0].Model;
        bool isPublic = actions.Exists(action => action.IsPublic);
        bool areSpelledAlike = actions.TrueForAll(other =>
            other.Model.ContentOrNone == first.ContentOrNone && other.Model.ResultOrNone == first.ResultOrNone
        );
        if (areSpelledAlike)
        {
            EmitOverload(writer, schema, first, new Signature(first.ContentOrNone, first.ResultOrNone, isPublic));
            return;
        }

        // With annotations off, one overload takes both "string" and "string?" with no warning.
        DefaultContentModel types = first.DefaultContent!;
        writer.Line("#nullable disable annotations");
        EmitOverload(writer, schema, first, new Signature(types.RuntimeContent, types.RuntimeResult, isPublic));
        writer.Line("#nullable enable annotations");
    }

    private static void EmitOverload(SourceWriter writer, SchemaModel schema, ActionModel action, Signature signature)
    {
        string access = SourceWriter.Access(signature.IsPublic);
        string content = $"{RuntimeNames.Helpers}.DefaultContentOf(key)";

        // The class has an overload of its own, because a call through the interface is slower.
        string[] receivers = [RuntimeNames.DispatcherOf(schema), $"global::Keyway.IDispatcher<{schema.FullName}>"];
        foreach (string receiver in receivers)
        {
            writer.BlankLine();
            writer.Summary("Calls an action with the default of each of its parameters.");
            writer.Line($"{access} static {ReturnTypeOf(action, signature.Result)} SendAsync(");
            writer.Line($"    this {receiver} dispatcher,");
            writer.Line($"    global::Keyway.Key<{schema.FullName}, {signature.Content}, {signature.Result}> key,");
            writer.Line("    global::System.Threading.CancellationToken cancellationToken = default) =>");
            writer.Line($"    dispatcher.SendAsync(key, {content}, cancellationToken);");
        }
    }

    private static string ReturnTypeOf(ActionModel action, string result)
    {
        const string ValueTask = "global::System.Threading.Tasks.ValueTask";
        if (action.Result is null)
        {
            return ValueTask;
        }

        return action.StreamItem is null ? $"{ValueTask}<{result}>" : result;
    }

    private static bool HasDefaultContent(ResolvedAction action) => action.Model.DefaultContent is not null;

    private sealed record Signature(string Content, string Result, bool IsPublic);
}
