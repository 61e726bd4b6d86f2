using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>Spells the parts of Keyway's runtime that the output of several emitters mentions.</summary>
internal static class RuntimeNames
{
    /// <summary>The namespace of the types that only generated code uses.</summary>
    public const string CompilerServices = "global::Keyway.CompilerServices";

    /// <summary>The static class with the helper methods that generated code calls.</summary>
    public const string Helpers = CompilerServices + ".GeneratedCode";

    public static string DispatcherOf(SchemaModel schema) => $"global::Keyway.Dispatcher<{schema.FullName}>";

    /// <summary>The optional parameter through which a user adds middleware to a new dispatcher.</summary>
    public static string ConfigureParameterOf(SchemaModel schema) =>
        $"global::System.Action<global::Keyway.DispatcherBuilder<{schema.FullName}>>? configure = null";
}
