using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the class of one action's key, such as <c>Orders_Create</c>. The class describes the action to the runtime,
/// offers its links, creates its message and calls its handler. The snapshot KeyTypes.verified.cs shows the output.
/// </summary>
internal sealed class KeyClassEmitter(SourceWriter writer, ResolvedSchema schema, ResolvedAction action)
{
    private readonly ActionModel _model = action.Model;

    /// <summary>
    /// A key with links is declared with its own class, so that users can write <c>key.Next</c>. Any other key is
    /// declared as a plain <c>Key</c>, so its class can be internal and needs no documentation.
    /// </summary>
    private bool IsSeenByUsers => action.HasLinks;

    public void Emit()
    {
        writer.BlankLine();
        if (IsSeenByUsers)
        {
            writer.Summary($"The key of {DocComments.Code(action.Name)}, with its links.");
        }

        string access = SourceWriter.Access(isPublic: IsSeenByUsers && action.IsPublic);
        writer.Line(EmittedAttributes.HiddenFromDebugger);
        writer.OpenBlock($"{access} sealed class {action.KeyClassName} : {BaseClass()}");
        KeyConstructorEmitter.Emit(writer, schema.Model, action);
        foreach (ResolvedLink link in action.Links)
        {
            LinkEmitter.Emit(writer, schema, action, link);
        }

        EmitCreateMessage();
        if (action.IsEvent)
        {
            EmitInvokeAllSubscribers();
            EmitInvokeOne("InvokeSubscriber", handlerType: action.PathType.FullName);
        }
        else
        {
            EmitInvokeOne("InvokeHandler", handlerType: "object");
        }

        writer.CloseBlock();
    }

    private string BaseClass()
    {
        string schemaAndContent = $"{schema.Model.FullName}, {_model.ContentOrNone}";
        if (action.IsEvent)
        {
            return $"{RuntimeNames.CompilerServices}.EventKey<{schemaAndContent}, {action.PathType.FullName}>";
        }

        if (_model.StreamItem is not null)
        {
            return $"{RuntimeNames.CompilerServices}.StreamKey<{schemaAndContent}, {_model.StreamItem}>";
        }

        return "global::Keyway.Key" + schema.TypeArgumentsOf(action);
    }

    private void EmitCreateMessage()
    {
        string returnType = "global::Keyway.Message" + schema.TypeArgumentsOf(action);
        string argument = _model.Content is null ? "" : "content";

        StartOverride();
        writer.Line($"public override {returnType} CreateMessage({_model.ContentOrNone} content) =>");
        writer.Line($"    new {schema.MessageTypeOf(action)}({argument});");
    }

    /// <summary>
    /// Emits an event's <c>InvokeHandler</c>. An event has any number of subscribers in place of one handler, so the
    /// runtime passes the array of all subscribers as the <c>handler</c> argument.
    /// </summary>
    private void EmitInvokeAllSubscribers()
    {
        StartOverride();
        writer.OpenBlock(InvokeHeader("InvokeHandler", handlerType: "object"));
        SubscriberLoopEmitter.Emit(writer, action);
        writer.CloseBlock();
    }

    /// <summary>Emits the method that calls one handler or subscriber, and gives its outcome as a ValueTask.</summary>
    private void EmitInvokeOne(string methodName, string handlerType)
    {
        string header = InvokeHeader(methodName, handlerType);
        string call = HandlerCalls.CallOn("handler", _model);

        StartOverride();
        if (_model.Returns == ReturnShape.Void)
        {
            writer.OpenBlock(header);
            writer.Line($"{call};");
            writer.Line("return default;");
            writer.CloseBlock();
        }
        else
        {
            writer.Line($"{header} =>");
            writer.Line($"    {HandlerCalls.AsValueTask(call, _model.Returns)};");
        }
    }

    private string InvokeHeader(string methodName, string handlerType)
    {
        const string TokenParameter = "global::System.Threading.CancellationToken cancellationToken";
        string returnType = $"global::System.Threading.Tasks.ValueTask<{_model.ResultOrNone}>";
        string parameters = $"{handlerType} handler, {_model.ContentOrNone} content, {TokenParameter}";
        return $"protected override {returnType} {methodName}({parameters})";
    }

    /// <summary>Writes the lines that stand above each overriding method.</summary>
    private void StartOverride()
    {
        writer.BlankLine();
        if (IsSeenByUsers)
        {
            writer.Line("/// <inheritdoc/>");
        }

        // The override is marked [Obsolete] too, so that C# lets it use the obsolete action.
        if (_model.ObsoleteAttribute is not null)
        {
            writer.Line(EmittedAttributes.MayUseObsolete);
        }
    }
}
