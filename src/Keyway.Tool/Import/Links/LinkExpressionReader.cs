using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Translates the runtime expressions of one link into C#. For example, <c>$response.body#/owner/id</c> becomes
/// <c>result.Owner.Id</c>, and <c>$request.query.page</c> becomes <c>request.Page</c>.
/// </summary>
/// <param name="source">The operation that declares the link.</param>
/// <param name="response">The response in which the link stands.</param>
/// <param name="usings">Takes the namespaces that the C# needs.</param>
internal sealed class LinkExpressionReader(Operation source, ResponseKey response, UsingList usings)
{
    /// <summary>Whether any expression so far has read from <c>request</c>.</summary>
    public bool UsesRequest { get; private set; }

    /// <summary>An input's name with its location before it, such as <c>query.page</c>.</summary>
    public static string QualifiedName(RecordField input) => $"{input.Binding!.Label}.{input.WireName}";

    public static LinkValue ReadConstant(JsonNode? json)
    {
        JsonValueKind kind = json is null || json.IsJsonNullSentinel() ? JsonValueKind.Null : json.GetValueKind();
        if (kind == JsonValueKind.String)
        {
            return new LinkValue(CSharpText.Literal(json!.GetValue<string>()), new TypeUse(BuiltinType.String));
        }

        if (kind is JsonValueKind.True or JsonValueKind.False)
        {
            return new LinkValue(json!.ToJsonString(), new TypeUse(BuiltinType.Boolean));
        }

        if (kind == JsonValueKind.Number && ReadInt(json!) is { } number)
        {
            // Without the parentheses, -1.ToString() would apply the minus sign to a string.
            return new LinkValue(FormattableString.Invariant($"({number})"), new TypeUse(BuiltinType.Int));
        }

        throw new LinkMismatchException("only a string, a whole number or a boolean can be a constant");
    }

    public LinkValue Read(string expression)
    {
        string[] originAndPointer = expression.Split('#', 2);
        string origin = originAndPointer[0];
        string pointer = originAndPointer.ElementAtOrDefault(1) ?? "";
        if (origin == "$response.body")
        {
            return Follow(ReadResponseBody(), pointer, expression);
        }

        RecordField? body = source.Inputs.Find(input => input.Location == RequestLocation.Body);
        if (origin == "$request.body" && body is not null)
        {
            return Follow(ReadInput(body), pointer, expression);
        }

        if (source.Inputs.Find(input => RefersTo(expression, input)) is { } parameter)
        {
            return ReadInput(parameter);
        }

        throw new LinkMismatchException($"{expression} is not in the result or the request");
    }

    /// <summary>The value that the source operation was sent for one of its inputs.</summary>
    public LinkValue ReadInput(RecordField input)
    {
        UsesRequest = true;
        var request = new LinkValue("request", source.Content!);

        // The request is either a record that gathers the inputs (an envelope), or else the only input itself.
        return source.HasEnvelope ? MemberOf(request, input) : request;
    }

    private static int? ReadInt(JsonNode number)
    {
        long? whole = WholeNumbers.Read(Encoding.UTF8.GetBytes(number.ToJsonString()));
        return whole is >= int.MinValue and <= int.MaxValue ? (int)whole : null;
    }

    private static bool RefersTo(string expression, RecordField input)
    {
        bool isHeader = input.Location == RequestLocation.Header;
        StringComparison comparison = isHeader ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        return expression.Equals($"$request.{QualifiedName(input)}", comparison);
    }

    private LinkValue ReadResponseBody()
    {
        if (source.Result is null)
        {
            throw NoResult();
        }

        // ResultPath lists the members from the result to a value, such as Owner.Id, for the From of [Next]. It is
        // empty for the result itself, and null for a value that no such path reaches, such as a part of the request.
        var result = new LinkValue("result", source.Result, ResultPath: "");

        // An operation with several successful responses has a record as its result, with one field for each response.
        // The link reads the field for its own response.
        if (source.Result.Type is RecordType { IsEnvelope: true } recordOfResponses)
        {
            RecordField field = recordOfResponses.Fields.Find(HoldsResponseBody) ?? throw NoResult();
            return MemberOf(result, field);
        }

        // A link can also stand in an error response, such as 404, whose body is not in the result.
        if (source.Failures.Exists(failure => failure.IsDeclaredFor(response)))
        {
            throw NoResult();
        }

        return result;
    }

    private bool HoldsResponseBody(RecordField field) =>
        field.Binding is ResponseBinding { HasBody: true } binding && binding.Key.Text == response.Text;

    private LinkMismatchException NoResult() => new($"the response {response.AsWritten} is no result");

    /// <summary>Goes from a value to the part of it that a JSON Pointer such as <c>/owner/id</c> names.</summary>
    private LinkValue Follow(LinkValue start, string pointer, string expression)
    {
        LinkValue value = start;
        foreach (string step in JsonPointer.Steps(Uri.UnescapeDataString(pointer)))
        {
            if (TryStep(value, step) is not { } inner)
            {
                string type = value.Use.Type.Spelling;
                throw new LinkMismatchException($"{expression} does not fit: {type} has no \"{step}\"");
            }

            value = inner;
        }

        return value;
    }

    private LinkValue? TryStep(LinkValue owner, string step) =>
        owner.Use.Type switch
        {
            RecordType record => TryMember(owner, record, step),
            ArrayType array => TryItem(owner, array, step),
            MapType map => EntryOf(owner, map, step),
            _ => null,
        };

    private static LinkValue? TryMember(LinkValue owner, RecordType record, string wireName)
    {
        // Equal records are merged into one representative, and only its fields are given C# names.
        var representative = (RecordType)record.Representative;
        RecordField? field = representative.Fields.Find(candidate => candidate.WireName == wireName);
        return field is null ? null : MemberOf(owner, field);
    }

    private static LinkValue MemberOf(LinkValue owner, RecordField field)
    {
        string name = field.Name;

        // A field that tells "left out" from null is an Optional<T>, so its value is one step further in.
        string member = field.KeepsAbsence ? name + ".Value" : name;
        string? path = owner.ResultPath switch
        {
            null => null,
            "" => member,
            _ => $"{owner.ResultPath}.{member}",
        };
        TypeUse use = field.Use.NullableIf(field.MayBeNull || owner.Use.IsNullable);
        return new LinkValue(owner.CodeAndDot + member, use, path);
    }

    /// <summary>
    /// The item of an array at the index in <paramref name="step"/>, or null if the step is no index. The written code
    /// casts the items to a nullable type, so that a missing item is null and not zero or false.
    /// </summary>
    private LinkValue? TryItem(LinkValue owner, ArrayType array, string step)
    {
        if (!int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index))
        {
            return null;
        }

        TypeUse item = array.Item.AsNullable();
        usings.Add(Namespaces.Linq);
        return new LinkValue($"{owner.CodeAndDot}Cast<{usings.Spell(item)}>().ElementAtOrDefault({index})", item);
    }

    /// <summary>The value of a dictionary's entry, or null if there is no entry with that key.</summary>
    private LinkValue EntryOf(LinkValue owner, MapType map, string key)
    {
        TypeUse item = map.Item.AsNullable();
        usings.Add(Namespaces.Linq);
        string filter = $"Where(entry => entry.Key == {CSharpText.Literal(key)})";
        string cast = $"Select(entry => ({usings.Spell(item)})entry.Value)";
        return new LinkValue($"{owner.CodeAndDot}{filter}.{cast}.FirstOrDefault()", item);
    }
}
