namespace Keyway.Tool.Import;

/// <summary>The arguments of <c>keyway import</c>.</summary>
/// <param name="File">The OpenAPI document.</param>
/// <param name="Output">The folder to write to.</param>
/// <param name="Namespace">The namespace of the written code, if the user chose one.</param>
/// <param name="Name">The name of the schema's class, if the user chose one.</param>
/// <param name="Include">Patterns that pick the operations to import. With no pattern, all are imported.</param>
/// <param name="JsonContext">Whether to write a JsonSerializerContext too.</param>
/// <param name="AllowRemote">Whether references to HTTP addresses may be fetched.</param>
internal sealed record ImportOptions(
    string File,
    string Output,
    string? Namespace,
    string? Name,
    string[] Include,
    bool JsonContext,
    bool AllowRemote
);
