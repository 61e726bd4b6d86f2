using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Reads one method of a path type into an <see cref="ActionModel"/>.</summary>
internal sealed class ActionParser(PathTypeContext context, ActionCandidate action)
{
    private readonly IMethodSymbol _method = action.Method;
    private readonly ActionSignature _signature = action.Signature;

    /// <summary>The action's model, or null if the method cannot be an action.</summary>
    public ActionModel? Parse()
    {
        // The compiler itself reports a type that does not resolve.
        if (_signature.IsUnresolved)
        {
            return null;
        }

        string? fault = SignatureCheck.FindFault(_signature) ?? CheckEventHasNoResult() ?? CheckContentName();
        if (fault is not null)
        {
            string reason = fault + " If it is not meant as one, mark it [NotAnAction].";
            context.Findings.Report(DiagnosticRules.BadAction, action.Location, action.DisplayName, reason);
            return null;
        }

        ReportBlankName();
        INamedTypeSymbol calledOn = FindIntroducingType();
        NoteWarningsToDisable(calledOn);
        ActionModel model = CreateModel(calledOn);
        context.Findings.RememberLocation(model, action.Location);
        return model;
    }

    private string? CheckEventHasNoResult()
    {
        bool isEvent = context.PathType.HasAttribute(MetadataNames.EventsAttribute);
        if (isEvent && _signature.Result is { } result)
        {
            return $"it returns {result.ShortName()}, but an event has any number of subscribers and so no result.";
        }

        return null;
    }

    // C# allows no member to be named like the type around it, as in ShopContent.ShopContent.
    private string? CheckContentName()
    {
        if (!_signature.HasParameterList)
        {
            return null;
        }

        if (action.KeyName is "Deconstruct" or "Equals" or "GetHashCode" or "PrintMembers" or "ToString")
        {
            return $"its content would be a struct named {action.KeyName}, like one of that struct's own methods. "
                + "Rename the method; [Method(\"...\")] keeps its name on the wire.";
        }

        string outer = GeneratedTypeNames.ContentsClassOf(context.PathType.SchemaOfPath()!);
        string inner = GeneratedTypeNames.PathClassOf(context.PathType) ?? action.KeyName;
        return inner == outer ? $"its content needs the name {outer}.{inner}, which C# does not allow." : null;
    }

    /// <summary>
    /// The type that generated code calls the method on: the farthest base that declares it with the same return type.
    /// If <c>Dog Get()</c> overrides <c>Animal Get()</c>, the search stops at the override, because a call on its base
    /// would give only an <c>Animal</c>.
    /// </summary>
    private INamedTypeSymbol FindIntroducingType()
    {
        IMethodSymbol farthest = _method
            .SelfAndOverridden()
            .Last(declaration => declaration.ReturnType.IsSameAs(_method.ReturnType));
        return farthest.ContainingType;
    }

    private void NoteWarningsToDisable(INamedTypeSymbol calledOn)
    {
        context.NoteUseOf(_method);
        foreach (ITypeSymbol type in _signature.ContentAndResult)
        {
            context.NoteUseOf(type);
        }

        context.NoteUseOf(_method.ContainingType);
        context.NoteUseOf(calledOn);
    }

    private ActionModel CreateModel(INamedTypeSymbol calledOn)
    {
        TypeModel? content = action.ContentType();
        ParameterListModel? parameterList = _signature.HasParameterList
            ? new ParameterListParser(context, action).Parse()
            : null;
        return new ActionModel
        {
            MethodName = _method.Name,
            KeyName = action.KeyName,
            WireMethod = action.WireMethod,
            InheritedFrom = action.IsInherited ? _method.ContainingType.FullName() : null,
            CalledOn = calledOn.FullName(),
            Content = content,
            ParameterList = parameterList,
            DefaultContent = _signature.HasDefaultContent ? CreateDefaultContent(content!) : null,
            AcceptsNull =
                _signature.SoleParameter is { } sole && (sole.Type.IsNullable() || _signature.DefaultsToNull(sole)),
            Result = _signature.Result?.ToModel(),
            MayReturnNull = _signature.ReceivedType?.IsNullable() == true,
            StreamItem = _signature.StreamItem?.AnnotatedName(),
            Returns = _signature.Returns,
            CallArguments = string.Join(", ", _method.Parameters.Select(part => ArgumentFor(part, parameterList))),
            IsStatic = _method.IsStatic,
            IsOverride = _method.IsOverride,
            ObsoleteAttribute = CopyObsoleteAttribute(),
            Documentation = DocumentationParser.LinesOf(_method),
            Cref = DocumentationParser.CrefOf(_method),
            Links = new LinkParser(context, action).ParseAll(),
            TrimmingRoots = new TrimmingRootParser(_method, context.PathType, context.Compilation).Parse(),
        };
    }

    private DefaultContentModel CreateDefaultContent(TypeModel content)
    {
        string result = _signature.Result?.RuntimeName() ?? TypeModel.None.FullName;
        if (_signature.SoleParameter is not { } parameter)
        {
            return new DefaultContentModel($"new {content.FullName}()", content.FullName, result);
        }

        string value = $"({content.FullName})({ConstantSpelling.OfDefault(parameter)})";
        return new DefaultContentModel(value, parameter.Type.RuntimeName(), result);
    }

    private void ReportBlankName()
    {
        if (action.MethodAttribute is not { } attribute || !attribute.HasOneValidArgument())
        {
            return;
        }

        string? name = attribute.Argument(0) as string;
        if (string.IsNullOrWhiteSpace(name))
        {
            Location location = action.LocationOf(attribute);
            context.Findings.Report(DiagnosticRules.BadName, location, name, "a method's name", "it is blank.");
        }
    }

    /// <summary>The source of the method's [Obsolete] attribute, or else of the path type's, or null.</summary>
    private string? CopyObsoleteAttribute()
    {
        AttributeData? attribute = _method.OwnAndInheritedAttributes(MetadataNames.ObsoleteAttribute).FirstOrDefault()
            ?? context.PathType.FindAttribute(MetadataNames.ObsoleteAttribute);
        if (attribute is null)
        {
            return null;
        }

        IEnumerable<string> positional = attribute.ConstructorArguments.Select(Spell);
        IEnumerable<string> named = attribute.NamedArguments.Select(pair => pair.Key + " = " + Spell(pair.Value));
        string arguments = string.Join(", ", positional.Concat(named));
        return $"[global::System.Obsolete({arguments})]";
    }

    // Every argument of [Obsolete] is a boolean or a string.
    private static string Spell(TypedConstant constant) =>
        constant.Value switch
        {
            true => "true",
            false => "false",
            _ => Identifiers.Literal(constant.Value as string),
        };

    // The generated method that calls the handler has the parameters "content" and "cancellationToken".
    private static string ArgumentFor(IParameterSymbol parameter, ParameterListModel? list)
    {
        if (ActionSignature.IsCancellationToken(parameter))
        {
            return "cancellationToken";
        }

        ParameterModel? part = list?.Parameters.First(candidate => candidate.Name == parameter.Name);
        return part is null ? "content" : $"content.{Identifiers.Escape(part.PropertyName)}";
    }
}
