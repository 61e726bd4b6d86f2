using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Writes the code that makes a link's content. It throws a <see cref="ToolException"/> with the reason where the link's expressions do not fit.</summary>
internal sealed partial class LinkBinder(Operation source, string status, Operation target)
{
    private readonly List<string> _conditions = [];
    private readonly List<string> _parameters = [];
    private bool _usesRequest;
    private int _variables;

    public Link Bind(string name, string maker, IOpenApiLink link)
    {
        Dictionary<Field, Value> given = new(ReferenceEqualityComparer.Instance);
        foreach (
            var (key, expression) in (link.Parameters?.AsEnumerable() ?? []).Concat(
                link.RequestBody is { } body ? [new("body.body", body)] : []
            )
        )
        {
            Field input = target.Inputs.Find(input => input.Place != "body" && input.Wire == key)
                ?? target.Inputs.Find(input => $"{input.Place}.{input.Wire}" == key)
                ?? throw new ToolException($"{target.Key} has no {(key == "body.body" ? "body" : "parameter " + key)}");
            given[input] =
                (expression.Expression?.Expression ?? (expression.Any as JsonValue)?.ToString()) is { } text
                && text.Contains("{$", StringComparison.Ordinal)
                    ? Embedded(text, input)
                : expression.Expression?.Expression is { } whole ? Evaluate(whole)
                : Constant(expression.Any);
        }

        if (given.Count == 0)
        {
            return new(name, target);
        }

        if (source.Result is null || source.IsStream)
        {
            throw new ToolException("the operation has no result to make it from");
        }

        if (
            target.Envelope is null
            && given.Values.Single() is { Path: not null and not "" } member
            && Code.Type(new(member.Use.Kind)) == Code.Type(new(target.Content!.Kind))
        )
        {
            return new(name, target, Code.Literal(member.Path));
        }

        string made = target.Envelope is null
            ? Argument(target.Inputs[0] with { IsRequired = true }, given.Values.Single())
            : $"new() {{ {string.Join(", ", target.Inputs.Where(input => given.ContainsKey(input) || input is { IsRequired: true, Constant: null })
                .Select(input => $"{input.Name} = {Argument(input, given.GetValueOrDefault(input) ?? Unsaid(input))}"))} }}";
        string[] parameters =
        [
            $"{Code.Type(source.Result)} result",
            .. _usesRequest ? [$"{Code.Type(source.Content!)} request"] : Array.Empty<string>(),
            .. _parameters,
        ];
        return new(
            name,
            target,
            $"nameof({maker})",
            $"internal static {Code.Type(new(target.Content!.Kind, _conditions.Count > 0))} {maker}({string.Join(", ", parameters)}) =>\n    "
                + (_conditions.Count > 0 ? $"{string.Join(" && ", _conditions)} ? {made} : null;" : $"{made};")
        );
    }

    /// <summary>A required value that the link does not give is the one that was sent under that name, or else the caller's to give.</summary>
    private Value Unsaid(Field input)
    {
        if (
            (input.Place is "header" or "cookie")
            && source.Inputs.Find(own =>
                (own.Place, own.Wire, own.IsRequired) == (input.Place, input.Wire, true)
                && Code.Type(own.Use) == Code.Type(input.Use)
            )
                is { } sent
        )
        {
            return Sent(sent);
        }

        string name = Words.Camel(
            input.Name is "Result" or "Request" || input.Name.StartsWith("Value", StringComparison.Ordinal)
                ? "Next" + input.Name
                : input.Name
        );
        _parameters.Add($"{Code.Type(input.Use)} {name}");
        return new(name, input.Use);
    }

    private string Argument(Field input, Value value)
    {
        if (!value.Use.IsNullable || (!input.IsRequired && Code.Type(value.Use) == Code.Type(input.Use.OrNull())))
        {
            return Convert(value.Code, value.Use.Kind, input);
        }

        string variable = $"value{++_variables}";
        if (input.IsRequired)
        {
            _conditions.Add($"{value.Code} is {{ }} {variable}");
        }

        return input.IsRequired
            ? Convert(variable, value.Use.Kind, input)
            : $"{value.Code} is {{ }} {variable} ? {Convert(variable, value.Use.Kind, input)} : null";
    }

    private static string Convert(string code, Kind from, Field input) =>
        (Code.Type(new(from)), Code.Type(new(input.Use.Kind))) switch
        {
            var (have, want) when have == want => code,
            ("int", "long" or "double" or "decimal") or ("long", "double" or "decimal") or ("float", "double") => code,
            ("int" or "long" or "ulong", "string") =>
                $"{code}.ToString(global::System.Globalization.CultureInfo.InvariantCulture)",
            _ when from is NumbersType numbers && input.Use.Kind is not UnionType => Convert(
                $"(({numbers.Number.Name}){code})",
                numbers.Number,
                input
            ),
            ("int" or "long", var want) when input.Use.Kind is NumbersType => $"checked(({want})({code}))",
            ("Guid", "string") => $"{code}.ToString()",
            (_, "string") when from is EnumType => $"{code}.Value",
            (var have, var want) when input.Use.Kind is EnumType && (have == "string" || from is EnumType) =>
                $"new {want}({code}{(from is EnumType ? ".Value" : "")})",
            (var have, var want)
                when input.Use.Kind is UnionType union
                    && union.Options.Exists(option => Code.Type(option.Use) == have) => $"new {want}({code})",
            var (have, want) => throw new ToolException($"{input.Wire} is {want}, but its value is {have}"),
        };

    /// <summary>Text with expressions in braces.</summary>
    private Value Embedded(string text, Field input) =>
        new(
            $"({string.Join(" + ", Braced().Split(text).Select((part, i) => i % 2 == 0 ? Code.Literal(part) : Argument(input with { Use = new(Builtin.String), IsRequired = true }, Evaluate(part))))})",
            new(Builtin.String)
        );

    [GeneratedRegex(@"\{(\$[^{}]+)\}")]
    private static partial Regex Braced();

    private static Value Constant(JsonNode? json) =>
        json?.GetValueKind() switch
        {
            JsonValueKind.String when !json.IsJsonNullSentinel() => new(
                Code.Literal(json.GetValue<string>()),
                new(Builtin.String)
            ),
            JsonValueKind.True or JsonValueKind.False => new(json.ToJsonString(), new(Builtin.Boolean)),
            JsonValueKind.Number when int.TryParse(json.ToJsonString(), CultureInfo.InvariantCulture, out int number) =>
                new($"({number})", new(Builtin.Int)),
            _ => throw new ToolException("only a string, a whole number or a boolean can be a constant"),
        };

    private Value Evaluate(string expression) =>
        expression.Split('#', 2) switch
        {
            ["$response.body", .. var pointer] => Follow(Response(), pointer, expression),
            ["$request.body", .. var pointer] when source.Inputs.Find(input => input.Place == "body") is { } body =>
                Follow(Sent(body), pointer, expression),
            _ when source.Inputs.Find(input =>
                    expression.Equals(
                        $"$request.{input.Place}.{input.Wire}",
                        input.Place == "header" ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
                    )
                )
                    is { } input => Sent(input),
            _ => throw new ToolException($"{expression} is not in the result or the request"),
        };

    private Value Response() =>
        source.Result switch
        {
            { Kind: RecordType { IsEnvelope: true } several }
                when several.Fields.Find(field =>
                    status.Equals(field.Place, StringComparison.OrdinalIgnoreCase) && !field.IsFlag
                )
                    is { } own => Member(new("result", source.Result, ""), own),
            { Kind: not RecordType { IsEnvelope: true } } result
                when !source.Failures.Exists(failure =>
                    failure.Setting.Contains(status, StringComparison.OrdinalIgnoreCase)
                ) => new("result", result, ""),
            _ => throw new ToolException($"the response {status} is no result"),
        };

    private Value Sent(Field input)
    {
        _usesRequest = true;
        return source.Envelope is null
            ? new("request", source.Content!)
            : Member(new("request", source.Content!), input);
    }

    private static Value Follow(Value start, string[] pointer, string expression) =>
        JsonPointer
            .Steps(Uri.UnescapeDataString(pointer.FirstOrDefault() ?? ""))
            .Aggregate(start, (value, step) => value.Use.Kind switch
                {
                    RecordType record
                        when ((RecordType)record.Same).Fields.Find(field => field.Wire == step) is { } field => Member(
                        value,
                        field
                    ),
                    Container { IsMap: false } list
                        when int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index) => new(
                        $"{value.Access}Cast<{Code.Type(list.Item.OrNull())}>().ElementAtOrDefault({index})",
                        list.Item.OrNull()
                    ),
                    Container { IsMap: true } map => new(
                        $"{value.Access}Where(entry => entry.Key == {Code.Literal(step)}).Select(entry => ({Code.Type(map.Item.OrNull())})entry.Value).FirstOrDefault()",
                        map.Item.OrNull()
                    ),
                    _ => throw new ToolException(
                        $"{expression} does not fit: {Code.Type(new(value.Use.Kind))} has no \"{step}\""
                    ),
                });

    private static Value Member(Value owner, Field field)
    {
        string name = field.Name + (field.KeepsAbsence ? ".Value" : "");
        return new(
            owner.Access + name,
            field.Use.OrNull(field.MayBeNull || owner.Use.IsNullable),
            owner.Path is null ? null : $"{owner.Path}.{name}".TrimStart('.')
        );
    }

    /// <param name="Code">The C# that gives it.</param>
    /// <param name="Use">Its type.</param>
    /// <param name="Path">The members that lead to it from the result, if only members do.</param>
    private sealed record Value(string Code, Use Use, string? Path = null)
    {
        public string Access => Code + (Use.IsNullable ? "?." : ".");
    }
}
