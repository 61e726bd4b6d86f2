using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.CompilerServices;

/// <summary>
/// The generator puts this attribute on each content type that it writes. It leads from the content's
/// <see cref="Type"/> to code that is generic over the content, without making a generic type at run time.
/// </summary>
/// <typeparam name="TContent">The content.</typeparam>
/// <param name="exportedName">The type's name in exports, such as <c>StockMoveContent</c>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Struct)]
public sealed class GeneratedContentAttribute<[DynamicallyAccessedMembers(GeneratedContent.KeptMembers)] TContent>(
    string exportedName
) : Attribute, IGeneratedContentMark
    where TContent : struct, IGeneratedContent<TContent>
{
    /// <summary>The type's name in exports, such as <c>StockMoveContent</c>.</summary>
    public string ExportedName { get; } = exportedName;

    JsonTypeInfo IGeneratedContentMark.CreateTypeInfo(JsonSerializerOptions options) =>
        TContent.Describe().CreateTypeInfo(options);
}
