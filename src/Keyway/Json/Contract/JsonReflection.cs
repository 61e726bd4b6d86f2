using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Decides whether a schema that names no serializer context gets its metadata by reflection.</summary>
internal static class JsonReflection
{
    private const string RemovedByTrimming = "Trimming turns the switch off, and this branch is removed.";

    /// <summary>
    /// Whether reflection may be used. A file-based app turns the serializer's switch off even under
    /// <c>dotnet run</c>, where nothing is trimmed. Trimming replaces this whole property with the switch's value.
    /// </summary>
    [FeatureSwitchDefinition("System.Text.Json.JsonSerializer.IsReflectionEnabledByDefault")]
    public static bool IsAvailable => JsonSerializer.IsReflectionEnabledByDefault || IsFileBasedApp;

    // The SDK gives this setting only to a file-based app.
    private static bool IsFileBasedApp => AppContext.GetData("EntryPointFilePath") is not null;

    /// <summary>Gives the resolver that works by reflection, or null if there can be none.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = RemovedByTrimming)]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = RemovedByTrimming)]
    public static IJsonTypeInfoResolver? Resolver() => IsAvailable ? new DefaultJsonTypeInfoResolver() : null;
}
