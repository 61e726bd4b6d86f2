using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

/// <summary>A JSON value, and the schema of a document that it is meant for.</summary>
/// <param name="Place">Where the example stands, for messages.</param>
/// <param name="Schema">The schema, as a node of its document.</param>
/// <param name="Value">The value.</param>
internal sealed record Example(string Place, JsonNode Schema, JsonNode? Value);

/// <summary>What an imported client made of an <see cref="Example"/>.</summary>
/// <param name="Example">The example.</param>
/// <param name="Error">Why the client refused the example, if it did.</param>
/// <param name="Written">The JSON that the result is written as.</param>
/// <param name="Cases">The cases of the unions in the result.</param>
internal sealed record Reading(Example Example, string? Error, JsonNode? Written, ReadCase[] Cases);

/// <summary>The case that one union was read as.</summary>
/// <param name="Path">Where the union stands in the example, such as <c>/items/0</c>.</param>
/// <param name="Type">The name of the case's C# type.</param>
/// <param name="Labels">The names and titles of the schemas that the lock file lists for that type.</param>
internal sealed record ReadCase(string Path, string Type, string[] Labels)
{
    public bool IsUnknown => Type == "UnknownCase";

    /// <summary>Makes "Web search", "web_search" and "WebSearch" the same label.</summary>
    public static string LabelOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
