using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>Emits a sealed class for each key. The JIT sees a key's exact class, so it turns the dispatch into a direct call.</summary>
internal static class KeyTypesEmitter
{
    public static SourceText Emit(ResolvedSchema schema)
    {
        var writer = new SourceWriter(schema);
        writer.Gap()
            .Summary($"The classes behind the keys of <see cref=\"{schema.Schema.FullName}\"/>.")
            .Line(SourceWriter.GeneratedCode)
            .Line(SourceWriter.Hidden)
            .Open($"{(schema.Schema.IsPublic ? "public" : "internal")} static class {schema.Schema.KeyTypesName}");
        foreach (ResolvedAction action in schema.Actions)
        {
            EmitClass(writer.Gap(), schema, action);
        }

        // Not fields of the schema class, where the user's own static fields would be set first and see them as null.
        foreach (IGrouping<string?, ResolvedAction> root in schema.Paths.Where(path => path.Key is null))
        {
            writer.Gap().Open("internal static class Root");
            foreach (ResolvedAction action in root)
            {
                writer.Line($"internal static readonly {schema.KeyClassOf(action)} {action.KeyClassName} = new();");
            }
        }

        return writer.Finish();
    }

    private static void EmitClass(SourceWriter writer, ResolvedSchema schema, ResolvedAction action)
    {
        ActionModel model = action.Model;
        string content = (model.Content ?? TypeRef.None).FullName;
        string? mayUseObsolete = model.Obsolete is null ? null : SourceWriter.MayUseObsolete;
        bool isVisible = action.Links.Count > 0;
        string baseClass = model.Item is null
            ? "global::Keyway.Key" + schema.TypeArgumentsOf(action)
            : $"global::Keyway.CompilerServices.StreamKey<{schema.Schema.FullName}, {content}, {model.Item}>";
        string? inheritDoc = isVisible ? "/// <inheritdoc/>" : null;

        writer.Line(isVisible ? $"/// <summary>The key of <c>{SourceWriter.DocText(action.Name)}</c>, with its links.</summary>" : null)
            .Line("[global::System.Diagnostics.DebuggerNonUserCode, global::System.Diagnostics.StackTraceHidden]")
            .Open($"{(isVisible ? action.Accessibility : "internal")} sealed class {action.KeyClassName} : {baseClass}")
            .Line($"internal {action.KeyClassName}() : base({Definition(action)}, {Identifiers.Literal(schema.Schema.Separator)}) {{ }}");

        foreach (ResolvedLink link in action.Links)
        {
            EmitLink(writer, schema, action, link);
        }

        writer.Gap().Line(inheritDoc).Line(mayUseObsolete)
            .Line($"public override global::Keyway.Message{schema.TypeArgumentsOf(action)} CreateMessage({content} content) =>")
            .Line($"    new {schema.MessageOf(action)}({(model.Content is null ? "" : "content")});");

        string invoke = $"protected override global::System.Threading.Tasks.ValueTask<{(model.Result ?? TypeRef.None).FullName}> InvokeHandler("
            + $"object handler, {content} content, global::System.Threading.CancellationToken cancellationToken)";
        writer.Gap().Line(inheritDoc).Line(mayUseObsolete);
        if (model.Returns == ReturnShape.Void)
        {
            writer.Open(invoke).Line(Call(action) + ";").Line("return default;").Close();
        }
        else
        {
            writer.Line(invoke + " =>").Line($"    {AsValueTask(model, Call(action))};");
        }

        writer.Close();
    }

    private static string Definition(ResolvedAction action)
    {
        ActionModel model = action.Model;
        IEnumerable<string> links = action.Links.Select(link => $"({Identifiers.Literal(link.Name)}, {link.Target}, {Identifiers.Literal(link.From?.Path)})");
        string properties = string.Join(", ", new[]
        {
            model.InheritedFrom is null ? null : $"DeclaringType = typeof({model.InheritedFrom})",
            model.AcceptsNull ? "AcceptsNull = true" : null,
            model.MayReturnNull ? "MayReturnNull = true" : null,
            model is { Item: not null, Returns: ReturnShape.Value } ? "IsIterator = true" : null,
            action.PathKind is PathKind.Events or PathKind.ConcurrentEvents ? $"Subscribers = typeof(global::System.Collections.Generic.IEnumerable<{action.PathType}>)" : null,
            action.PathKind is PathKind.ConcurrentEvents ? "IsConcurrent = true" : null,
            action.Links.Count > 0 ? $"Links = [{string.Join(", ", links)}]" : null,
        }.OfType<string>());
        return $"new({action.Index}, {action.Slot}, {Identifiers.Literal(action.Path)}, {Identifiers.Literal(model.Method)}, typeof({action.PathType}), {Identifiers.Literal(model.MethodName)})"
            + (properties.Length > 0 ? $" {{ {properties} }}" : "");
    }

    private static string Call(ResolvedAction action)
    {
        ActionModel model = action.Model;
        return $"{(model.IsStatic ? model.CalledOn : $"(({model.CalledOn})handler)")}.{Identifiers.Escape(model.MethodName)}({model.Arguments})";
    }

    private static string AsValueTask(ActionModel model, string call) => model.Returns switch
    {
        ReturnShape.Value => $"new(result: {call})",
        ReturnShape.TaskOfValue => $"new(task: {call})",
        ReturnShape.TaskOfNothing => $"global::Keyway.CompilerServices.GeneratedCode.WithNoResult({call})",
        _ => call,
    };

    private static void EmitLink(SourceWriter writer, ResolvedSchema schema, ResolvedAction action, ResolvedLink link)
    {
        ResolvedAction target = schema.Actions[link.Target];
        string targetName = SourceWriter.DocText(target.Name);
        writer.Gap()
            .Summary($"The key of <c>{targetName}</c>, which may follow this action.")
            .Line(SourceWriter.ActionName(target))
            .Line(target.Model.Obsolete)
            .Line($"{target.Accessibility} {schema.KeyTypeOf(target)} {Identifiers.Escape(link.Name)} => {schema.KeyOf(target)};");
        if (link.From is not { } from)
        {
            return;
        }

        writer.Gap()
            .Summary($"The <c>{targetName}</c> message whose content is the result's <c>{SourceWriter.DocText(from.Path)}</c>{(from.IsNullable ? ", or null if that is null" : "")}.")
            .Line("/// <param name=\"result\">This action's result.</param>")
            .Line(target.Model.Obsolete)
            .Line($"{target.Accessibility} {schema.MessageOf(target)}{(from.IsNullable ? "?" : "")} {link.Name}From({action.Model.Result!.FullName} result) =>")
            .Line(from.IsNullable ? $"    {from.Expression} is {{ }} content ? new(content) : null;" : $"    new({from.Expression});");
    }
}
