using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the members that a link adds to a key's class. A link is a [Next] attribute, and its target is the action that
/// may follow. A link called <c>Next</c> adds the property <c>Next</c>, which gives the target's key. The attribute's
/// <c>From</c>, if set, says how this action's result gives the target's content. Such a link also adds the method
/// <c>NextFrom(result)</c>, which gives the target's message.
/// </summary>
internal static class LinkEmitter
{
    public static void Emit(SourceWriter writer, ResolvedSchema schema, ResolvedAction action, ResolvedLink link)
    {
        EmitKeyProperty(writer, schema, link);
        if (link.From is not null)
        {
            EmitMessageMethod(writer, schema, action, link);
        }
    }

    private static void EmitKeyProperty(SourceWriter writer, ResolvedSchema schema, ResolvedLink link)
    {
        ResolvedAction target = schema.Actions[link.TargetIndex];
        string access = SourceWriter.Access(target.IsPublic);
        string type = schema.DeclaredKeyTypeOf(target);
        string name = Identifiers.Escape(link.Name);

        writer.BlankLine();
        writer.Summary($"The key of {DocComments.Code(target.Name)}, which may follow this action.");
        writer.Line(EmittedAttributes.ActionName(target));
        writer.RepeatObsolete(target);
        writer.Line($"{access} {type} {name} => {schema.KeyOf(target)};");
    }

    private static void EmitMessageMethod(
        SourceWriter writer,
        ResolvedSchema schema,
        ResolvedAction action,
        ResolvedLink link
    )
    {
        LinkContentSource source = link.From!;
        ResolvedAction target = schema.Actions[link.TargetIndex];
        string access = SourceWriter.Access(target.IsPublic);
        string messageType = schema.MessageTypeOf(target);
        string returnType = source.IsNullable ? $"{messageType}?" : messageType;
        string resultParameter = $"{action.Model.Result!.FullName} result";
        string parameters = string.Join(", ", source.ExtraParameters.Prepend(resultParameter));

        writer.BlankLine();
        writer.Summary(DescribeMessage(target, source));

        // If From names a static method, its parameters after the result are repeated here, without documentation. The
        // compiler warns if only some parameters are documented, so "result" is documented only when it is alone.
        if (source.ExtraParameters.Count == 0)
        {
            writer.Param("result", "This action's result.");
        }

        writer.RepeatObsolete(target);
        writer.Line($"{access} {returnType} {link.Name}From({parameters}) =>");
        writer.Line($"    {NewMessageExpression(source)};");
    }

    private static string DescribeMessage(ResolvedAction target, LinkContentSource source)
    {
        string targetName = DocComments.Code(target.Name);
        string origin = source.Kind == LinkContentKind.ResultMember ? "the result's" : "made from the result by";
        string sourceName = DocComments.Code(source.Text);
        string nullNote = source.IsNullable ? ", or null if that is null" : "";
        return $"The {targetName} message whose content is {origin} {sourceName}{nullNote}.";
    }

    private static string NewMessageExpression(LinkContentSource source)
    {
        if (!source.IsNullable)
        {
            return $"new({source.Expression})";
        }

        // The variable must not clash with a parameter. A static method may bring a parameter called "content".
        string variable = source.Kind == LinkContentKind.StaticMethod ? "__content" : "content";
        return $$"""{{source.Expression}} is { } {{variable}} ? new({{variable}}) : null""";
    }
}
