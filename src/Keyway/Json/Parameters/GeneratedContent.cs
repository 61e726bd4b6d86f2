using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>The attribute on a generated content, for code that has only the content's <see cref="Type"/>.</summary>
internal interface IGeneratedContentMark
{
    string ExportedName { get; }

    JsonTypeInfo CreateTypeInfo(JsonSerializerOptions options);
}

/// <summary>
/// Gives the serializer its metadata for the generated contents of actions with several parameters. It is used with and
/// without a serializer context, so their JSON is the same in both cases.
/// </summary>
internal sealed class GeneratedContent : IJsonTypeInfoResolver
{
    /// <summary>The members whose attributes and nullable annotations are read, and which trimming must keep.</summary>
    public const DynamicallyAccessedMemberTypes KeptMembers =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.PublicProperties;

    public static readonly IJsonTypeInfoResolver Resolver = new GeneratedContent();

    /// <summary>Gives the type's attribute, or null if the type is no generated content.</summary>
    public static IGeneratedContentMark? MarkOf(Type type)
    {
        bool mayBeGenerated = type is { IsValueType: true, IsNested: true };
        return mayBeGenerated
            ? type.GetCustomAttributes(inherit: false).OfType<IGeneratedContentMark>().FirstOrDefault()
            : null;
    }

    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) => MarkOf(type)?.CreateTypeInfo(options);
}
