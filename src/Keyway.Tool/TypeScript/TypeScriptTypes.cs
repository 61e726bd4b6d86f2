using Keyway.Shapes;
using static Keyway.Tool.TypeScript.TypeScriptSyntax;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes shapes as TypeScript types. For example, a list of nullable integers becomes <c>(number | null)[]</c>.
/// </summary>
internal sealed class TypeScriptTypes(MessageFields messageFields)
{
    /// <summary>Writes the declaration of a named shape. An enum also gets a constant with its members.</summary>
    public string Declare(ShapeDefinition definition)
    {
        string doc = DocComment(definition.Summary);
        string body = Of(definition.Body);
        if (definition.Body is Shape.Object { Fields: not [] })
        {
            return $"{doc}export interface {definition.Name} {body}";
        }

        string alias = $"{doc}export type {definition.Name} = {body};";
        if (definition.Body is Shape.Enum enumShape)
        {
            return $"{alias}\nexport const {definition.Name} = {EnumMembers(enumShape.Info)} as const;";
        }

        return alias;
    }

    /// <summary>Writes the type of an action's result, or <c>void</c> if it has none.</summary>
    public string ResultOf(ActionShapes action)
    {
        if (action.Result is null)
        {
            return "void";
        }

        bool isStream = action.Action.ItemType is not null;
        return isStream ? $"AsyncIterable<{Of(action.Result)}>" : Of(action.Result);
    }

    /// <summary>Writes the type of a shape. The indent is that of the line on which the type starts.</summary>
    public string Of(Shape shape, string indent = "") =>
        shape switch
        {
            Shape.Scalar scalar => OfScalar(scalar),
            Shape.Literal literal => Literal(literal.Value),
            Shape.Enum enumShape => OfEnum(enumShape),
            Shape.Nullable nullable => Of(nullable.Value, indent) + " | null",
            Shape.List list => OfList(list, indent),
            Shape.Map map => OfMap(map, indent),
            Shape.Object objectShape => OfObject(objectShape.Fields, indent),
            Shape.Union union => UnionOf(union.Cases.Select(option => Of(option, indent))),
            Shape.Reference reference => reference.Definition.Name,
            Shape.Message message => OfMessage(message),
            _ => "unknown",
        };

    private static string OfScalar(Shape.Scalar scalar) =>
        scalar.Kind switch
        {
            ScalarKind.String => "string",
            ScalarKind.Boolean => "boolean",

            // The client reads a whole number beyond 2^53 as a bigint.
            ScalarKind.Integer when scalar.Format is "int64" or "int128" => "number | bigint",
            _ => "number",
        };

    private string OfEnum(Shape.Enum enumShape)
    {
        // An enum that may have other values than its members, such as flags, is just a number or a string.
        if (!enumShape.Info.AllowsOnlyMembers)
        {
            return Of(enumShape.Serialized);
        }

        return UnionOf(enumShape.Info.Members.Select(member => EnumValue(member.Json)).Distinct());
    }

    private string OfList(Shape.List list, string indent)
    {
        string item = Of(list.Item, indent);
        bool mayBeUnion = item.Contains(" | ", StringComparison.Ordinal);
        return mayBeUnion ? $"({item})[]" : $"{item}[]";
    }

    private string OfMap(Shape.Map map, string indent)
    {
        string value = Of(map.Value, indent);
        if (map.Keys is null)
        {
            return $"{{ [key: string]: {value} }}";
        }

        string keys = UnionOf(map.Keys.Select(Quote));
        return $"{{ [key in {keys}]?: {value} }}";
    }

    private string OfObject(ObjectField[] fields, string indent)
    {
        // The type {} would accept nearly every value.
        if (fields.Length == 0)
        {
            return "Record<string, never>";
        }

        return Block(fields.Select(field => FieldLine(field, indent + Indent)), indent);
    }

    private string FieldLine(ObjectField field, string indent)
    {
        string doc = DocComment(field.Summary, indent, field.IsObsolete);
        string optionalMark = field.IsRequired ? "" : "?";
        return $"{doc}{indent}{PropertyName(field.Name)}{optionalMark}: {Of(field.Shape, indent)};\n";
    }

    private string OfMessage(Shape.Message message)
    {
        string names = UnionOf(message.Actions.Select(action => Quote(action.Name)));
        return $"{messageFields.CarriedMessageType}<{names}>";
    }

    private static string EnumMembers(EnumInfo info)
    {
        List<string> entries =
        [
            .. info.Members.Select(member => $"{PropertyName(member.Name)}: {EnumValue(member.Json)}"),
        ];

        // As in one of TypeScript's own enums, a number also leads back to its name.
        if (info.IsNumbered && info.AllowsOnlyMembers)
        {
            // Several members may share a number, but a key can stand only once. The first member's name is used.
            foreach (var member in info.Members.DistinctBy(member => member.Json.GetRawText()))
            {
                entries.Add($"{Quote(member.Json.GetRawText())}: {Quote(member.Name)}");
            }
        }

        return FittedObject(entries, ValueSeparator);
    }
}
