namespace Keyway.Tool.Import;

/// <summary>A C# interface that holds the actions of one of the schema's paths, as IPets does for "pets".</summary>
/// <param name="Name">The interface's name.</param>
/// <param name="Path">The path's name, or null for the actions that are under no path.</param>
/// <param name="Word">The path's name in C#, such as Pets. It is empty if there is no path.</param>
/// <param name="Docs">What the document says of these actions.</param>
internal sealed record PathInterface(string Name, string? Path, string Word, string? Docs = null);
