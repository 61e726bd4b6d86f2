using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the struct that holds one action's several arguments. It looks like a positional record that the user might
/// have written, so the rest of Keyway treats it as any other content.
/// </summary>
internal sealed class ContentStructEmitter(SourceWriter writer, ResolvedAction action)
{
    private const string OmittedWhenDefault =
        "[global::System.Text.Json.Serialization.JsonIgnore("
        + "Condition = global::System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingDefault)]";

    private readonly ParameterListModel _list = action.Model.ParameterList!;
    private readonly string _fullName = action.Model.Content!.FullName;

    private EquatableArray<ParameterModel> Parameters => _list.Parameters;

    public void Emit()
    {
        if (!_list.IsOblivious)
        {
            EmitStruct();
            return;
        }

        writer.Line("#nullable disable annotations");
        EmitStruct();
        writer.Line("#nullable enable annotations");
    }

    private void EmitStruct()
    {
        string access = SourceWriter.Access(action.Model.Content!.IsPublic);
        string exportedName = Identifiers.Literal(action.PathClassName + action.Model.KeyName + "Content");
        string contract = $"{RuntimeNames.CompilerServices}.IGeneratedContent<{_fullName}>";

        writer.Summary($"The arguments of {DocComments.Code(action.Name)}.");
        writer.Line($"[{RuntimeNames.CompilerServices}.GeneratedContent<{_fullName}>({exportedName})]");
        writer.OpenBlock($"{access} readonly record struct {action.MemberName} : {contract}");
        EmitConstructor();
        EmitEmptyConstructor();
        foreach (ParameterModel parameter in Parameters)
        {
            writer.BlankLine();
            writer.Summary(DocumentationOf(parameter));
            if (parameter.MayBeAbsent)
            {
                writer.Line(OmittedWhenDefault);
            }

            writer.Line($$"""public {{parameter.Type}} {{PropertyOf(parameter)}} { get; init; }""");
        }

        EmitDeconstruct();
        EmitDescribe(contract);
        writer.CloseBlock();
    }

    private void EmitConstructor()
    {
        writer.Summary("Creates the content.");
        foreach (ParameterModel parameter in Parameters)
        {
            writer.Param(parameter.Name, DocumentationOf(parameter));
        }

        writer.Line("[global::System.Text.Json.Serialization.JsonConstructor]");
        writer.OpenBlock($"public {action.MemberName}({string.Join(", ", Parameters.Select(Declaration))})");
        foreach (ParameterModel parameter in Parameters)
        {
            writer.Line($"this.{PropertyOf(parameter)} = {NameOf(parameter)};");
        }

        writer.CloseBlock();
    }

    // Without a constructor of this form, "new()" would compile for any struct, and would make every argument zero.
    private void EmitEmptyConstructor()
    {
        writer.BlankLine();
        if (_list.AllHaveDefaults)
        {
            string first = $"{NameOf(Parameters[0])}: {Parameters[0].DefaultValue}";
            writer.Summary("Creates the content with the default of each parameter.");
            writer.Line($$"""public {{action.MemberName}}() : this({{first}}) { }""");
            return;
        }

        IEnumerable<string> needed = Parameters
            .Where(parameter => parameter.DefaultValue is null)
            .Select(parameter => parameter.Name);
        string reason = Identifiers.Literal($"{action.Name} needs {string.Join(" and ", needed)}.");
        writer.Summary("Makes it a build error to pass no argument.");
        writer.Line($"[global::System.Obsolete({reason}, error: true)]");
        writer.Line(EmittedAttributes.HiddenFromEditor);
        writer.Line($$"""public {{action.MemberName}}() { }""");
    }

    private void EmitDeconstruct()
    {
        IEnumerable<string> outputs = Parameters.Select(parameter => $"out {parameter.Type} {NameOf(parameter)}");

        writer.BlankLine();
        writer.Summary("Gives the arguments to a positional pattern.");
        writer.OpenBlock($"public void Deconstruct({string.Join(", ", outputs)})");
        foreach (ParameterModel parameter in Parameters)
        {
            writer.Line($"{NameOf(parameter)} = this.{PropertyOf(parameter)};");
        }

        writer.CloseBlock();
    }

    // The JSON generator cannot see this struct, so the struct describes itself.
    private void EmitDescribe(string contract)
    {
        string description = $"{RuntimeNames.CompilerServices}.ContentDescription<{_fullName}>";
        IEnumerable<string> arguments = Parameters.Select((parameter, i) => $"({parameter.Type})values[{i}]");

        writer.BlankLine();
        writer.OpenBlock($"static {description} {contract}.Describe()");
        writer.Line($"{description} description = new(static values => new({string.Join(", ", arguments)}));");
        foreach (ParameterModel parameter in Parameters)
        {
            string name = Identifiers.Literal(parameter.PropertyName);
            string getter = $"static content => content.{PropertyOf(parameter)}";
            string defaultValue = parameter.DefaultValue is null ? "" : $", {parameter.DefaultValue}";
            writer.Line($"description.Add<{parameter.Type}>({name}, {getter}{defaultValue});");
        }

        writer.Line("return description;");
        writer.CloseBlock();
    }

    private static string Declaration(ParameterModel parameter)
    {
        List<string> words = [.. parameter.Attributes];
        if (parameter.IsParams)
        {
            words.Add("params");
        }

        words.Add($"{parameter.Type} {NameOf(parameter)}");
        if (parameter.DefaultValue is not null)
        {
            words.Add($"= {parameter.DefaultValue}");
        }

        return string.Join(" ", words);
    }

    private static string DocumentationOf(ParameterModel parameter) =>
        parameter.Documentation ?? $"The argument {DocComments.Code(parameter.Name)}.";

    private static string NameOf(ParameterModel parameter) => Identifiers.Escape(parameter.Name);

    private static string PropertyOf(ParameterModel parameter) => Identifiers.Escape(parameter.PropertyName);
}
