using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.CompilerServices;

/// <summary>
/// What generated code tells the runtime about the content of an action with several parameters. It becomes the
/// metadata that the JSON generator would write for a positional record.
/// </summary>
/// <typeparam name="TContent">The content.</typeparam>
/// <param name="create">Makes a content from the value of each parameter.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ContentDescription<[DynamicallyAccessedMembers(GeneratedContent.KeptMembers)] TContent>(
    Func<object[], TContent> create
)
    where TContent : struct
{
    // The only other constructor has no parameters.
    private readonly ConstructorInfo _constructor = typeof(TContent)
        .GetConstructors()
        .First(constructor => constructor.GetParameters().Length > 0);

    private readonly List<JsonParameterInfoValues> _parameters = [];
    private readonly List<Func<JsonSerializerOptions, JsonPropertyInfo>> _properties = [];

    /// <summary>Adds the next parameter, which has no default.</summary>
    /// <typeparam name="TValue">The parameter's type.</typeparam>
    /// <param name="propertyName">The property that holds the parameter's value.</param>
    /// <param name="getValue">Reads that property.</param>
    public void Add<TValue>(string propertyName, Func<TContent, TValue> getValue) =>
        Add(propertyName, getValue, hasDefault: false, defaultValue: default!);

    /// <summary>Adds the next parameter, which has a default.</summary>
    /// <typeparam name="TValue">The parameter's type.</typeparam>
    /// <param name="propertyName">The property that holds the parameter's value.</param>
    /// <param name="getValue">Reads that property.</param>
    /// <param name="defaultValue">The parameter's default.</param>
    public void Add<TValue>(string propertyName, Func<TContent, TValue> getValue, TValue defaultValue) =>
        Add(propertyName, getValue, hasDefault: true, defaultValue);

    internal JsonTypeInfo CreateTypeInfo(JsonSerializerOptions options)
    {
        var values = new JsonObjectInfoValues<TContent>
        {
            ObjectWithParameterizedConstructorCreator = create,
            ConstructorParameterMetadataInitializer = () => [.. _parameters],
            ConstructorAttributeProviderFactory = () => _constructor,
            PropertyMetadataInitializer = _ => [.. _properties.Select(createProperty => createProperty(options))],
        };
        JsonTypeInfo info = JsonMetadataServices.CreateObjectInfo(options, values);

        // The call above sets strict number handling for the type, which would hide the options' own setting.
        info.NumberHandling = null;
        return info;
    }

    private void Add<TValue>(string propertyName, Func<TContent, TValue> getValue, bool hasDefault, TValue defaultValue)
    {
        ParameterInfo parameter = _constructor.GetParameters()[_parameters.Count];
        bool isNullable = new NullabilityInfoContext().Create(parameter).WriteState != NullabilityState.NotNull;
        _parameters.Add(
            new JsonParameterInfoValues
            {
                Name = parameter.Name!,
                ParameterType = typeof(TValue),
                Position = parameter.Position,
                IsNullable = isNullable,
                HasDefaultValue = hasDefault,
                DefaultValue = defaultValue,
            }
        );

        // Options may leave out a null or a zero. The reader would then take the default, which is another value.
        bool mustBeWritten = !EqualityComparer<TValue>.Default.Equals(defaultValue, default);
        PropertyInfo property = typeof(TContent).GetProperty(propertyName)!;
        JsonIgnoreCondition? ownCondition = property.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition;
        var values = new JsonPropertyInfoValues<TValue>
        {
            IsProperty = true,
            IsPublic = true,
            DeclaringType = typeof(TContent),
            PropertyName = parameter.Name!,
            AttributeProviderFactory = () => property,
            IgnoreCondition = mustBeWritten ? JsonIgnoreCondition.Never : ownCondition,
            Getter = content => getValue((TContent)content),

            // The constructor takes the value, so the serializer never calls this. It only marks the property as read.
            Setter = static (_, _) => { },
        };
        _properties.Add(options => CreateProperty(options, values, isNullable));
    }

    private static JsonPropertyInfo CreateProperty<TValue>(
        JsonSerializerOptions options,
        JsonPropertyInfoValues<TValue> values,
        bool isNullable
    )
    {
        JsonPropertyInfo property = JsonMetadataServices.CreatePropertyInfo(options, values);
        property.IsGetNullable = isNullable;
        property.IsSetNullable = isNullable;
        return property;
    }
}
