using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Mends the slips that published documents have, where the meaning is plain, and warns of each. Later stages see the
/// mended field in place of the faulty one. <see cref="SchemaSlips"/> has those that only a JSON Schema can have.
/// </summary>
internal sealed class Slips(DocumentSet documents, ImportReport report)
{
    private static readonly string[] Lists = ["tags", "parameters", "servers", "security", "consumes", "produces"];

    /// <summary>Mends the main document's own lists, and its sections of reusable parts.</summary>
    public void MendRoot()
    {
        DocumentNode root = documents.Root;
        foreach (string key in Lists.Where(key => key != "parameters"))
        {
            MendList(root, key);
        }

        MendSection(root, "definitions");
        MendSection(root, "components");
        if (root["components"] is { Json: JsonObject } components)
        {
            foreach (DocumentNode section in components.Members.Where(section => !section.IsExtension).ToArray())
            {
                MendSection(components, section.Key);
            }
        }
    }

    /// <summary>Mends the lists of a path or of an operation.</summary>
    public void MendLists(DocumentNode owner)
    {
        foreach (string key in Lists)
        {
            MendList(owner, key);
        }
    }

    /// <summary>Mends a field that must be a list, such as <c>enum</c> or <c>tags</c>.</summary>
    /// <param name="owner">The object that may have the field.</param>
    /// <param name="key">The field's name.</param>
    public void MendList(DocumentNode owner, string key)
    {
        if (owner[key] is not { Json: not (null or JsonArray) } field)
        {
            return;
        }

        if (IsReference(field) && documents.Follow(field) is { Json: JsonArray } list)
        {
            report.Warn(field, $"\"{key}\" cannot be a reference. The list that it leads to is used.");
            owner.Replace(key, list);
        }
        else if (field.Json is JsonObject { Count: 0 })
        {
            report.Warn(field, $"\"{key}\" must be a list. It is read as an empty one.");
            owner.Replace(key, new JsonArray());
        }
        else
        {
            report.Warn(field, $"\"{key}\" must be a list. It is read as a list of one.");
            owner.Replace(key, new JsonArray(field.Json.DeepClone()));
        }
    }

    /// <summary>Gives the members of a field that must be a map, such as <c>properties</c> or <c>paths</c>.</summary>
    public IEnumerable<DocumentNode> MembersOf(DocumentNode map)
    {
        // PHP writes an empty object as an empty list.
        if (map is { Key: "properties" or "content" or "links", Json: JsonArray { Count: 0 } })
        {
            report.Warn(map, $"\"{map.Key}\" must be an object. It is read as an empty one.");
            return [];
        }

        if (!IsReference(map))
        {
            return map.Members;
        }

        report.Warn(map, $"\"{map.Key}\" cannot be a reference. The members that it leads to are used.");
        IEnumerable<DocumentNode> own = map.Members.Where(member => member.Key != "$ref");
        return own.Concat(documents.Follow(map).Members).DistinctBy(member => member.Key);
    }

    /// <summary>A property may be called $ref, but its value is then a schema and not a string.</summary>
    public static bool IsReference(DocumentNode node) => node["$ref"]?.Json?.GetValueKind() == JsonValueKind.String;

    private void MendSection(DocumentNode owner, string key)
    {
        if (owner[key] is { } section && IsReference(section))
        {
            owner.Replace(key, section.WithMembers(MembersOf(section)));
        }
    }
}
