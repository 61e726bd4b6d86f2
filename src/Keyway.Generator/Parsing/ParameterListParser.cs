using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Reads the parameters of an action that has several into a <see cref="ParameterListModel"/>.</summary>
internal sealed class ParameterListParser(PathTypeContext context, ActionCandidate action)
{
    // The members that every record struct has, and "Clone", which C# forbids in a record.
    private static readonly string[] RecordMembers =
    [
        "Clone",
        "Deconstruct",
        "Equals",
        "Finalize",
        "GetHashCode",
        "GetType",
        "MemberwiseClone",
        "PrintMembers",
        "ReferenceEquals",
        "ToString",
    ];

    // The struct is named like the key, and C# allows no member to be named like its type.
    private readonly HashSet<string> _takenNames = [.. RecordMembers, action.KeyName];

    private readonly bool _isOblivious = AreOblivious([.. action.Signature.ContentTypes]);

    public ParameterListModel Parse() =>
        new(action.Signature.ContentParameters.Select(Parse).ToEquatable(), _isOblivious);

    /// <summary>Whether the types were written where nullable annotations are off.</summary>
    private static bool AreOblivious(List<ITypeSymbol> types)
    {
        List<ITypeSymbol> references = types.FindAll(type => type.IsReferenceType);
        return references.Count > 0
            && references.TrueForAll(type => type.NullableAnnotation == NullableAnnotation.None)
            && types.TrueForAll(type => type.AnnotatedName() == type.FullName());
    }

    private ParameterModel Parse(IParameterSymbol parameter)
    {
        List<AttributeData> attributes = [.. ParameterAttributes.ToRepeat(parameter)];
        foreach (ITypeSymbol type in attributes.SelectMany(ParameterAttributes.TypesNamedBy))
        {
            context.NoteUseOf(type);
        }

        return new ParameterModel
        {
            Name = parameter.Name,
            PropertyName = ClaimPropertyName(parameter.Name),
            Type = TypeOf(parameter).AnnotatedName(),
            MayBeAbsent = parameter.Type.Is(MetadataNames.Optional),
            DefaultValue = action.Signature.IsOptional(parameter) ? ConstantSpelling.OfDefault(parameter) : null,
            IsParams = parameter.IsParams,
            Attributes = attributes.Select(ConstantSpelling.OfAttribute).ToEquatable(),
            Documentation = DocumentationParser.TextOf(parameter),
        };
    }

    // A call that leaves the argument out sends the default, so the content must allow a default of null.
    private ITypeSymbol TypeOf(IParameterSymbol parameter)
    {
        bool needsAnnotation = !_isOblivious && action.Signature.DefaultsToNull(parameter);
        return needsAnnotation ? parameter.Type.WithNullableAnnotation(NullableAnnotation.Annotated) : parameter.Type;
    }

    /// <summary>
    /// <c>note</c> gives <c>Note</c>. If that is taken, as in <c>Search(string search, int page)</c>, the property is
    /// spelled like the parameter.
    /// </summary>
    private string ClaimPropertyName(string parameterName)
    {
        string capitalized = char.ToUpperInvariant(parameterName[0]) + parameterName.Substring(1);
        if (_takenNames.Add(capitalized))
        {
            return capitalized;
        }

        string name = parameterName;
        while (!_takenNames.Add(name))
        {
            name += GeneratedTypeNames.ClashSuffix;
        }

        return name;
    }
}
