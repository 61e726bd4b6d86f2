using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Works out how one link makes its target's content. Unless that content is simply a member of the result, the binder
/// writes a method for it, such as:
/// <code>
/// internal static GetPetRequest? ListToFirstContent(Page result) =>
///     result.FirstId is { } value1 ? new() { Id = value1 } : null;
/// </code>
/// It throws a <see cref="LinkMismatchException"/> if the link's values do not fit.
/// </summary>
internal sealed partial class LinkBinder
{
    // A link can name an input as "location.name", such as "path.id". The body's location and name are both "body".
    private const string QualifiedBodyName = "body.body";

    private readonly Operation _source;
    private readonly Operation _target;
    private readonly UsingList _usings = new();
    private readonly LinkExpressionReader _expressions;

    // The tests that required values are not null. If one fails, the method returns null.
    private readonly List<string> _conditions = [];

    // The method's parameters for required values that the link does not give.
    private readonly List<string> _extraParameters = [];
    private int _variableCount;

    /// <param name="source">The operation that declares the link.</param>
    /// <param name="response">The response in which the link stands.</param>
    /// <param name="target">The operation that follows.</param>
    public LinkBinder(Operation source, ResponseKey response, Operation target)
    {
        _source = source;
        _target = target;
        _expressions = new LinkExpressionReader(source, response, _usings);
    }

    /// <summary>Says where the target's content comes from, or gives null if the link gives no values.</summary>
    /// <param name="link">The link in the document.</param>
    /// <param name="methodName">The name for the method, in case one is needed.</param>
    public LinkContent? Bind(IOpenApiLink link, string methodName)
    {
        Dictionary<RecordField, LinkValue> given = ReadGivenValues(link);
        if (given.Count == 0)
        {
            return null;
        }

        if (_source.Result is null || _source.IsStream)
        {
            throw new LinkMismatchException("the operation has no result to make it from");
        }

        // The target's content is either an envelope, a record that gathers its inputs, or else its only input.
        if (_target.HasEnvelope)
        {
            return WriteMethod(methodName, NewEnvelope(given));
        }

        LinkValue only = given.Values.Single();
        bool hasTypeOfContent = only.Use.Type.Spelling == _target.Content!.Type.Spelling;
        if (hasTypeOfContent && !string.IsNullOrEmpty(only.ResultPath))
        {
            return new ContentFromMember(only.ResultPath);
        }

        return WriteMethod(methodName, RequiredArgument(_target.Inputs[0], only));
    }

    private Dictionary<RecordField, LinkValue> ReadGivenValues(IOpenApiLink link)
    {
        List<KeyValuePair<string, RuntimeExpressionAnyWrapper>> entries = [.. link.Parameters?.AsEnumerable() ?? []];
        if (link.RequestBody is { } body)
        {
            entries.Add(KeyValuePair.Create(QualifiedBodyName, body));
        }

        Dictionary<RecordField, LinkValue> given = new(ReferenceEqualityComparer.Instance);
        foreach (var (name, entry) in entries)
        {
            RecordField input = FindInput(name);
            given[input] = ReadValue(entry, input);
        }

        return given;
    }

    /// <summary>Finds the target's input by a parameter's plain name, such as "id", or else by "path.id".</summary>
    private RecordField FindInput(string name)
    {
        RecordField? found = _target.Inputs.Find(input =>
            input.Location != RequestLocation.Body && input.WireName == name
        ) ?? _target.Inputs.Find(input => LinkExpressionReader.QualifiedName(input) == name);
        if (found is null)
        {
            string missing = name == QualifiedBodyName ? "body" : $"parameter {name}";
            throw new LinkMismatchException($"{_target.Key} has no {missing}");
        }

        return found;
    }

    /// <summary>A value is text with expressions in braces, or one expression, or a constant.</summary>
    private LinkValue ReadValue(RuntimeExpressionAnyWrapper entry, RecordField input)
    {
        string? expression = entry.Expression?.Expression;
        string? text = expression ?? (entry.Any as JsonValue)?.ToString();
        if (text is not null && text.Contains("{$", StringComparison.Ordinal))
        {
            return Concatenate(text, input);
        }

        return expression is null ? LinkExpressionReader.ReadConstant(entry.Any) : _expressions.Read(expression);
    }

    /// <summary>Writes text such as <c>pet-{$response.body#/id}</c> as a sum of strings.</summary>
    private LinkValue Concatenate(string text, RecordField input)
    {
        var stringUse = new TypeUse(BuiltinType.String);
        RecordField inputAsString = input with { Use = stringUse };
        List<string> terms = [];
        foreach (var (index, piece) in ExpressionInBraces().Split(text).Index())
        {
            // The pieces alternate: plain text, an expression, plain text, and so on.
            bool isExpression = index % 2 == 1;
            terms.Add(
                isExpression ? RequiredArgument(inputAsString, _expressions.Read(piece)) : CSharpText.Literal(piece)
            );
        }

        return new LinkValue("(" + string.Join(" + ", terms) + ")", stringUse);
    }

    /// <summary>Writes the C# that creates the target's envelope: the record that gathers its inputs.</summary>
    private string NewEnvelope(Dictionary<RecordField, LinkValue> given)
    {
        List<string> assignments = [];
        foreach (RecordField input in _target.Inputs)
        {
            bool needsValue = input.IsRequired && input.Constant is null;
            if (given.ContainsKey(input) || needsValue)
            {
                LinkValue value = given.GetValueOrDefault(input) ?? SupplyMissing(input);
                string argument = input.IsRequired ? RequiredArgument(input, value) : OptionalArgument(input, value);
                assignments.Add($"{input.Name} = {argument}");
            }
        }

        return "new() { " + string.Join(", ", assignments) + " }";
    }

    /// <summary>
    /// Finds a required value that the link does not give. A header or a cookie that the source sent under the same
    /// name is sent again. Anything else becomes a parameter of the method, for the caller to give.
    /// </summary>
    private LinkValue SupplyMissing(RecordField input)
    {
        bool carriesOver = input.Location is RequestLocation.Header or RequestLocation.Cookie;
        if (carriesOver && _source.Inputs.Find(sent => CanStandIn(sent, input)) is { } standIn)
        {
            return _expressions.ReadInput(standIn);
        }

        // The method already has names of its own: result, request, value1, value2 and so on.
        bool mayClash = input.Name is "Result" or "Request" || input.Name.StartsWith("Value", StringComparison.Ordinal);
        string name = CSharpNames.ParameterName(mayClash ? "Next" + input.Name : input.Name);
        _extraParameters.Add($"{_usings.Spell(input.Use)} {name}");
        return new LinkValue(name, input.Use);
    }

    private static bool CanStandIn(RecordField sent, RecordField wanted)
    {
        return sent.IsRequired
            && sent.Location == wanted.Location
            && sent.WireName == wanted.WireName
            && sent.Use.Spelling == wanted.Use.Spelling;
    }

    /// <summary>Writes the value for an input that must not be null. A nullable value adds a condition.</summary>
    private string RequiredArgument(RecordField input, LinkValue value)
    {
        if (!value.Use.IsNullable)
        {
            return Convert(value.Code, value, input);
        }

        string variable = NewVariable();
        _conditions.Add($"{value.Code} is {{ }} {variable}");
        return Convert(variable, value, input);
    }

    /// <summary>Writes the value for an input that may be null. Only a value that is there is converted.</summary>
    private string OptionalArgument(RecordField input, LinkValue value)
    {
        bool fitsAsItIs = value.Use.Spelling == input.Use.AsNullable().Spelling;
        if (fitsAsItIs || !value.Use.IsNullable)
        {
            return Convert(value.Code, value, input);
        }

        string variable = NewVariable();
        string converted = Convert(variable, value, input);
        return $"{value.Code} is {{ }} {variable} ? {converted} : null";
    }

    private static string Convert(string code, LinkValue value, RecordField input) =>
        LinkConversion.Write(code, value.Use.Type, input);

    private string NewVariable()
    {
        _variableCount++;
        return $"value{_variableCount}";
    }

    private ContentFromMethod WriteMethod(string name, string content)
    {
        List<string> parameters = [$"{_usings.Spell(_source.Result!)} result"];
        if (_expressions.UsesRequest)
        {
            parameters.Add($"{_usings.Spell(_source.Content!)} request");
        }

        parameters.AddRange(_extraParameters);
        string parameterList = string.Join(", ", parameters);

        bool mayGiveNothing = _conditions.Count > 0;
        string returnType = _usings.Spell(new TypeUse(_target.Content!.Type, IsNullable: mayGiveNothing));
        string condition = string.Join(" && ", _conditions);
        string body = mayGiveNothing ? $"{condition} ? {content} : null" : content;
        string declaration = $"internal static {returnType} {name}({parameterList}) =>\n    {body};";
        return new ContentFromMethod(name, declaration, _usings);
    }

    [GeneratedRegex(@"\{(\$[^{}]+)\}")]
    private static partial Regex ExpressionInBraces();
}
