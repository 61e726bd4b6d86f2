using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the constructor of a key's class, which hands the runtime an <c>ActionDefinition</c> and the separator:
/// <c>internal Orders_Get() : base(new(3, 1, "orders", "get", typeof(Orders), "Get"), ".") { }</c>.
/// The two numbers are the action's index in the schema and its path type's position in the handler table.
/// </summary>
internal static class KeyConstructorEmitter
{
    public static void Emit(SourceWriter writer, SchemaModel schema, ResolvedAction action)
    {
        string arguments = Definition(action) + ", " + Identifiers.Literal(schema.Separator);
        if (action.IsEvent)
        {
            bool isConcurrent = action.PathTypeKind == PathTypeKind.ConcurrentEvents;
            arguments += isConcurrent ? ", concurrent: true" : ", concurrent: false";
        }

        string header = $"internal {action.KeyClassName}() : base({arguments})";
        if (action.Model.TrimmingRoots.Count == 0)
        {
            writer.Line(header + " { }");
            return;
        }

        TrimmingRootEmitter.EmitMethod(writer, header, action.Model.TrimmingRoots);
    }

    private static string Definition(ResolvedAction action)
    {
        string path = Identifiers.Literal(action.Path);
        string wireMethod = Identifiers.Literal(action.Model.WireMethod);
        string pathType = $"typeof({action.PathType.FullName})";
        string methodName = Identifiers.Literal(action.Model.MethodName);
        string creation = $"new({action.Index}, {action.Slot}, {path}, {wireMethod}, {pathType}, {methodName})";

        string properties = string.Join(", ", NonDefaultProperties(action));
        return properties.Length == 0 ? creation : $$"""{{creation}} { {{properties}} }""";
    }

    private static IEnumerable<string> NonDefaultProperties(ResolvedAction action)
    {
        ActionModel model = action.Model;
        if (model.InheritedFrom is not null)
        {
            yield return $"DeclaringType = typeof({model.InheritedFrom})";
        }

        if (model.ParameterList is not null)
        {
            yield return "HasParameterList = true";
        }

        if (model.DefaultContent is not null)
        {
            yield return $"DefaultContent = {model.DefaultContent.Expression}";
        }

        if (model.AcceptsNull)
        {
            yield return "AcceptsNull = true";
        }

        if (model.MayReturnNull)
        {
            yield return "MayReturnNull = true";
        }

        bool returnsStreamWithoutTask = model.StreamItem is not null && model.Returns == ReturnShape.Value;
        if (returnsStreamWithoutTask)
        {
            yield return "IsIterator = true";
        }

        if (action.HasLinks)
        {
            string links = string.Join(", ", action.Links.Select(LinkTuple));
            yield return $"Links = [{links}]";
        }
    }

    private static string LinkTuple(ResolvedLink link)
    {
        string name = Identifiers.Literal(link.Name);
        string from = Identifiers.Literal(link.From?.Text);
        return $"({name}, {link.TargetIndex}, {from})";
    }
}
