using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;

namespace Keyway.AspNetCore;

/// <summary>
/// A parameter that no real method has. ASP.NET Core's API explorer learns of a request only through the parameters of
/// an endpoint's method, so each part of an action's content is shown to it as such a parameter.
/// </summary>
/// <param name="name">The parameter's name.</param>
/// <param name="type">The parameter's type.</param>
/// <param name="source">An attribute such as <c>[FromQuery]</c>. It gives the value's place and its name there.</param>
/// <param name="isRequired">Whether a request must have the value.</param>
/// <param name="endpointMethod">The method that the parameter claims to belong to.</param>
internal sealed class SyntheticParameter(
    string name,
    Type type,
    Attribute source,
    bool isRequired,
    MethodInfo endpointMethod
) : ParameterInfo, IParameterBindingMetadata
{
    public override string Name => name;

    public override Type ParameterType => type;

    public override MemberInfo Member => endpointMethod;

    public override bool HasDefaultValue => false;

    public override object? DefaultValue => null;

    public override ParameterAttributes Attributes =>
        isRequired ? ParameterAttributes.None : ParameterAttributes.Optional;

    // The explorer lists a form field by its name only if the field claims a TryParse method. Otherwise it merges the
    // field's own members into the body.
    public bool HasTryParse => source is FromFormAttribute;

    public bool HasBindAsync => false;

    public ParameterInfo ParameterInfo => this;

    public override object[] GetCustomAttributes(bool inherit) => GetCustomAttributes(typeof(Attribute), inherit);

    public override object[] GetCustomAttributes(Type attributeType, bool inherit)
    {
        if (attributeType.IsInstanceOfType(source))
        {
            return new Attribute[] { source };
        }

        // The answer is an empty array, but callers cast it to an array of the type that they asked for. Making such an
        // array here would need code generation at run time. So a real parameter that has no attributes is asked to
        // make it.
        ParameterInfo realParameter = endpointMethod.GetParameters()[0];
        return realParameter.GetCustomAttributes(attributeType, inherit);
    }

    public override bool IsDefined(Type attributeType, bool inherit) =>
        GetCustomAttributes(attributeType, inherit).Length > 0;

    public override IList<CustomAttributeData> GetCustomAttributesData() => [];
}
