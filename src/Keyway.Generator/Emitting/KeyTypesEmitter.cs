using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>Emits a sealed class for each key. The JIT sees a key's exact class, so it turns the dispatch into a direct call.</summary>
internal static class KeyTypesEmitter
{
    private const int UnrolledSubscribers = 3;

    public static SourceText Emit(ResolvedSchema schema)
    {
        var writer = new SourceWriter(schema);
        writer
            .Gap()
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
        string baseClass =
            action.IsEvent
                ? $"global::Keyway.CompilerServices.EventKey<{schema.Schema.FullName}, {content}, {action.PathType}>"
            : model.Item is not null
                ? $"global::Keyway.CompilerServices.StreamKey<{schema.Schema.FullName}, {content}, {model.Item}>"
            : "global::Keyway.Key" + schema.TypeArgumentsOf(action);
        string concurrent =
            !action.IsEvent ? ""
            : action.PathKind == PathKind.ConcurrentEvents ? ", concurrent: true"
            : ", concurrent: false";
        string? inheritDoc = isVisible ? "/// <inheritdoc/>" : null;

        writer
            .Line(
                isVisible
                    ? $"/// <summary>The key of <c>{SourceWriter.DocText(action.Name)}</c>, with its links.</summary>"
                    : null
            )
            .Line("[global::System.Diagnostics.DebuggerNonUserCode, global::System.Diagnostics.StackTraceHidden]")
            .Open($"{(isVisible ? action.Accessibility : "internal")} sealed class {action.KeyClassName} : {baseClass}")
            .Line(
                $"internal {action.KeyClassName}() : base({Definition(action)}, {Identifiers.Literal(schema.Schema.Separator)}{concurrent}) {{ }}"
            );

        foreach (ResolvedLink link in action.Links)
        {
            EmitLink(writer, schema, action, link);
        }

        writer
            .Gap()
            .Line(inheritDoc)
            .Line(mayUseObsolete)
            .Line(
                $"public override global::Keyway.Message{schema.TypeArgumentsOf(action)} CreateMessage({content} content) =>"
            )
            .Line($"    new {schema.MessageOf(action)}({(model.Content is null ? "" : "content")});");

        string Header(string name, string handler) =>
            $"protected override global::System.Threading.Tasks.ValueTask<{(model.Result ?? TypeRef.None).FullName}> {name}("
            + $"{handler} handler, {content} content, global::System.Threading.CancellationToken cancellationToken)";
        if (action.IsEvent)
        {
            EmitSubscriberLoop(
                writer.Gap().Line(inheritDoc).Line(mayUseObsolete).Open(Header("InvokeHandler", "object")),
                action
            );
        }

        string invoke = action.IsEvent
            ? Header("InvokeSubscriber", action.PathType)
            : Header("InvokeHandler", "object");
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

    private static void EmitSubscriberLoop(SourceWriter writer, ResolvedAction action)
    {
        ActionModel model = action.Model;
        string call = Call(action, "subscribers[i]");
        string step =
            model.Returns == ReturnShape.Void
                ? call + ";"
                : $"if (!global::Keyway.CompilerServices.GeneratedCode.IsDone({call}, out var pending)) return FinishAsync(pending, subscribers, i, content, cancellationToken);";
        writer
            .Line($"var subscribers = ({action.PathType}[])handler;")
            .Line("int i = 0;")
            .Open("try")
            .Line("// The first subscribers each have a call of their own, which the JIT can bind to their class.");
        for (int i = 0; i < UnrolledSubscribers; i++)
        {
            writer.Line($"if (i < subscribers.Length) {{ {step} i++; }}");
        }

        writer
            .Line($"while (i < subscribers.Length) {{ {step} i++; }}")
            .Line("return default;")
            .Close()
            .Open("catch (global::System.Exception error)")
            .Line(
                "return FinishAsync(global::System.Threading.Tasks.Task.FromException(error), subscribers, i, content, cancellationToken);"
            )
            .Close()
            .Close();
    }

    private static string Definition(ResolvedAction action)
    {
        ActionModel model = action.Model;
        IEnumerable<string> links = action.Links.Select(link =>
            $"({Identifiers.Literal(link.Name)}, {link.Target}, {Identifiers.Literal(link.From?.Path)})"
        );
        string properties = string.Join(
            ", ",
            new[]
            {
                model.InheritedFrom is null ? null : $"DeclaringType = typeof({model.InheritedFrom})",
                model.AcceptsNull ? "AcceptsNull = true" : null,
                model.MayReturnNull ? "MayReturnNull = true" : null,
                model is { Item: not null, Returns: ReturnShape.Value } ? "IsIterator = true" : null,
                action.Links.Count > 0 ? $"Links = [{string.Join(", ", links)}]" : null,
            }.OfType<string>()
        );
        return $"new({action.Index}, {action.Slot}, {Identifiers.Literal(action.Path)}, {Identifiers.Literal(model.Method)}, typeof({action.PathType}), {Identifiers.Literal(model.MethodName)})"
            + (properties.Length > 0 ? $" {{ {properties} }}" : "");
    }

    private static string Call(ResolvedAction action, string handler = "handler")
    {
        ActionModel model = action.Model;
        return $"{(model.IsStatic ? model.CalledOn : $"(({model.CalledOn}){handler})")}.{Identifiers.Escape(model.MethodName)}({model.Arguments})";
    }

    private static string AsValueTask(ActionModel model, string call) =>
        model.Returns switch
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
        writer
            .Gap()
            .Summary($"The key of <c>{targetName}</c>, which may follow this action.")
            .Line(SourceWriter.ActionName(target))
            .Line(target.Model.Obsolete)
            .Line(
                $"{target.Accessibility} {schema.KeyTypeOf(target)} {Identifiers.Escape(link.Name)} => {schema.KeyOf(target)};"
            );
        if (link.From is not { } from)
        {
            return;
        }

        // A method's own parameters may be called content.
        string found = from.MoreParameters is null ? "content" : "__content";
        writer
            .Gap()
            .Summary(
                $"The <c>{targetName}</c> message whose content is {(from.MoreParameters is null ? "the result's" : "made from the result by")} <c>{SourceWriter.DocText(from.Path)}</c>{(from.IsNullable ? ", or null if that is null" : "")}."
            )
            .Line(
                from.MoreParameters is { Length: > 0 }
                    ? null
                    : "/// <param name=\"result\">This action's result.</param>"
            )
            .Line(target.Model.Obsolete)
            .Line(
                $"{target.Accessibility} {schema.MessageOf(target)}{(from.IsNullable ? "?" : "")} {link.Name}From({action.Model.Result!.FullName} result{from.MoreParameters}) =>"
            )
            .Line(
                from.IsNullable
                    ? $"    {from.Expression} is {{ }} {found} ? new({found}) : null;"
                    : $"    new({from.Expression});"
            );
    }
}
