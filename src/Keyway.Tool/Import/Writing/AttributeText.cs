namespace Keyway.Tool.Import;

/// <summary>
/// Spells Keyway's attributes for HTTP and for failures, without their square brackets. All of them are in the
/// namespace Keyway.
/// </summary>
internal static class AttributeText
{
    /// <summary>Gives <c>Name(a, b)</c>, or just the name if there are no arguments.</summary>
    public static string Of(string name, params List<string> arguments) =>
        arguments is [] ? name : name + "(" + string.Join(", ", arguments) + ")";

    /// <summary>
    /// The attribute for a field of an envelope, or null if the field needs none. An envelope is a record that gathers
    /// the parameters and the body of one operation, or its several successful responses.
    /// </summary>
    public static string? ForBinding(FieldBinding? binding) =>
        binding switch
        {
            // The {id} in the route already says where such a value goes.
            RequestBinding { IsPlainPathValue: true, AllowsReserved: false } => null,
            RequestBinding { Location: RequestLocation.Body } => "InBody",
            RequestBinding parameter => ForParameter(parameter),
            ResponseBinding response => ForResponse(response),
            _ => null,
        };

    public static string ForRoute(Operation operation, string template)
    {
        List<string> arguments = [CSharpText.Literal(operation.Verb), CSharpText.Literal(template)];
        AddNamedText(arguments, "Consumes", operation.Consumes);
        if (operation.SuccessStatus is { } status)
        {
            arguments.Add($"Status = {status}");
        }

        AddNamedText(arguments, "Produces", operation.Produces);
        AddNamedText(arguments, "StreamsAs", operation.PlainStream?.MediaType);
        AddNamedText(arguments, "StreamEnd", operation.PlainStream?.End);
        AddFlag(arguments, "ClientOnly", operation.IsVariant);
        return Of("Http", arguments);
    }

    public static string ForFormField(FormFieldSetting field)
    {
        List<string> arguments = [CSharpText.Literal(field.Name)];
        AddStyle(arguments, field.Style);
        AddFlag(arguments, "AllowReserved", field.AllowsReserved);
        AddNamedText(arguments, "MediaType", field.MediaType);
        return Of("FormField", arguments);
    }

    public static string ForFailure(ImportedFailure failure, UsingList usings)
    {
        string name = failure.Details is null ? "Failure" : $"Failure<{usings.SpellForRuntime(failure.Details)}>";

        // A Keyway server sends the error's code in a problem body, with one exact status. From any other server, the
        // whole response is the error, and its status may be a range such as 4XX.
        string response = failure.IsKeywayProblem
            ? $"Status = {failure.Response.Status}"
            : $"Response = {CSharpText.Literal(failure.Response.Text)}";
        return Of(name, CSharpText.Literal(failure.Code), response);
    }

    private static string ForParameter(RequestBinding parameter)
    {
        string name = parameter.Location switch
        {
            RequestLocation.Path => "InRoute",
            RequestLocation.Header => "InHeader",
            RequestLocation.Cookie => "InCookie",
            _ => "InQuery",
        };
        List<string> arguments = [CSharpText.Literal(parameter.Name)];
        AddStyle(arguments, parameter.Style);
        AddFlag(arguments, "AllowReserved", parameter.AllowsReserved);
        return Of(name, arguments);
    }

    private static string ForResponse(ResponseBinding response)
    {
        List<string> arguments = [$"{response.Key.Status}"];
        AddFlag(arguments, "IsDefault", response.IsOnlySuccess || response.Key.IsRangeOfSuccesses);
        AddNamedText(arguments, "Produces", response.MediaType);
        return Of("InResponse", arguments);
    }

    /// <summary>Adds the arguments that say how a value is spelled as text, such as <c>id=3,4</c> for a list.</summary>
    private static void AddStyle(List<string> arguments, StyleSetting? setting)
    {
        if (setting is null)
        {
            return;
        }

        arguments.Add($"Style = ValueStyle.{setting.Style}");
        if (setting.Explode is { } explode)
        {
            arguments.Add(explode ? "Explode = true" : "Explode = false");
        }
    }

    private static void AddFlag(List<string> arguments, string name, bool isSet)
    {
        if (isSet)
        {
            arguments.Add($"{name} = true");
        }
    }

    private static void AddNamedText(List<string> arguments, string name, string? value)
    {
        if (value is not null)
        {
            arguments.Add($"{name} = {CSharpText.Literal(value)}");
        }
    }
}
