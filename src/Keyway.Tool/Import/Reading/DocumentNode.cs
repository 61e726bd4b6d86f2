using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// A JSON value in a document that knows its place, so that a warning can point to it. Each place has exactly one
/// node, so two references to the same place give the same object.
/// </summary>
internal sealed class DocumentNode
{
    private static int s_count;
    private Dictionary<string, DocumentNode>? _children;

    private DocumentNode(JsonNode? json, Uri file, DocumentNode? parent, string key)
    {
        Json = json;
        File = file;
        Parent = parent;
        Key = key;
    }

    /// <summary>A number that no other node has.</summary>
    public int Id { get; } = Interlocked.Increment(ref s_count);

    /// <summary>The value, which is null for JSON's null.</summary>
    public JsonNode? Json { get; }

    public Uri File { get; }

    public DocumentNode? Parent { get; }

    /// <summary>
    /// The member name or index under which the parent holds this node. For a root, it is the file's name in messages
    /// (its label), which is empty for the main document.
    /// </summary>
    public string Key { get; }

    /// <summary>The place for messages: <c>#/info</c> in the main document, <c>pet.yaml#/type</c> elsewhere.</summary>
    public string Place => field ??= Parent is null ? Key + "#" : Parent.Place + JsonPointer.Step(Key);

    /// <summary>For a value in another file, the name of the main document's component that refers to it.</summary>
    public string? Alias { get; set; }

    /// <summary>
    /// The name that the document gives this value, if the value is a reusable part. The schema at
    /// <c>#/components/schemas/Pet</c> has the name Pet.
    /// </summary>
    public string? Name
    {
        get
        {
            if (Alias is not null)
            {
                return Alias;
            }

            if (IsRootOfOtherFile)
            {
                return NameOfFile();
            }

            return Parent is { HoldsReusableParts: true } ? Key : null;
        }
    }

    /// <summary>
    /// The value as text, or null for an object, a list or null. A number or a boolean gives its spelling, because
    /// YAML makes those of text that has no quotes.
    /// </summary>
    public string? Text
    {
        get
        {
            if (Json is not JsonValue value)
            {
                return null;
            }

            return field ??=
                value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>() : value.ToJsonString();
        }
    }

    /// <summary>
    /// Whether <see cref="Name"/> is only a keyword. A file that holds one operation or one schema looks like a list of
    /// named parts, with names such as requestBody and items.
    /// </summary>
    public bool IsNamedByKeyword =>
        Alias is null
        && Parent is { IsRootOfOtherFile: true }
        && Key is "requestBody" or "schema" or "items" or "additionalProperties";

    /// <summary>The value as a number, also if it stands in a string. It is null for any other value.</summary>
    public double? Number =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The value of a JSON number that is whole, as both 1 and 1.0 are, and that fits a long.</summary>
    public long? WholeNumber =>
        Json?.GetValueKind() == JsonValueKind.Number ? WholeNumbers.Read(Encoding.UTF8.GetBytes(Text!)) : null;

    public bool IsTrue => Text == "true";

    public bool IsFalse => Text == "false";

    /// <summary>Whether this member is one of OpenAPI's extensions, whose names start with <c>x-</c>.</summary>
    public bool IsExtension => Key.StartsWith("x-", StringComparison.Ordinal);

    /// <summary>The members of an object. Null has none, and any other value is a fault of the document.</summary>
    public IEnumerable<DocumentNode> Members =>
        Json switch
        {
            JsonObject members => members.Select(member => Child(member.Key, member.Value)),
            null => [],
            _ => throw Fault("It must be an object."),
        };

    /// <summary>The items of a list. Null has none, and any other value is a fault of the document.</summary>
    public IEnumerable<DocumentNode> Items =>
        Json switch
        {
            JsonArray items => items.Select((item, i) => Child(i.ToString(CultureInfo.InvariantCulture), item)),
            null => [],
            _ => throw Fault("It must be a list."),
        };

    private bool IsRoot => Parent is null;

    private bool IsTopLevel => Parent is { IsRoot: true };

    // The main document's label is empty.
    private bool IsRootOfOtherFile => IsRoot && Key.Length > 0;

    /// <summary>Whether the members of this node are reusable parts, each named by its key.</summary>
    private bool HoldsReusableParts
    {
        get
        {
            // Under "properties", a member called "definitions" is just a property with that name.
            bool isDefinitions = (Key is "$defs" or "definitions") && Parent?.Key != "properties";
            bool isComponentSection = Parent is { Key: "components", IsTopLevel: true };
            bool isSwaggerSection = IsTopLevel && (Key is "parameters" or "responses");

            // Another file that is not itself a schema is taken to be a list of named parts.
            bool isFileOfParts = IsRootOfOtherFile && this["type"] is null && this["properties"] is null;
            return isDefinitions || isComponentSection || isSwaggerSection || isFileOfParts;
        }
    }

    /// <summary>The member of this name or the item at this index, or null if there is none.</summary>
    public DocumentNode? this[string key]
    {
        get
        {
            if (Json is JsonObject members && members.TryGetPropertyValue(key, out JsonNode? member))
            {
                return Child(key, member);
            }

            if (Json is JsonArray items && TryParseIndex(key, out int index) && index < items.Count)
            {
                return Child(key, items[index]);
            }

            return null;
        }
    }

    /// <summary>Makes the node for a whole file.</summary>
    /// <param name="json">The file's content.</param>
    /// <param name="file">The file's address.</param>
    /// <param name="label">The file's name in messages, which is empty for the main document.</param>
    public static DocumentNode RootOf(JsonNode? json, Uri file, string label) => new(json, file, parent: null, label);

    /// <summary>Makes a node with another value for this place.</summary>
    public DocumentNode WithValue(JsonNode json) => new(json, File, Parent, Key);

    /// <summary>Makes an object for this place. Its members keep their own places, which may be in other files.</summary>
    public DocumentNode WithMembers(IEnumerable<DocumentNode> members)
    {
        DocumentNode gathered = WithValue(new JsonObject());
        foreach (DocumentNode member in members)
        {
            gathered.Replace(member.Key, member);
        }

        return gathered;
    }

    /// <summary>Gives a member or an item another value, in order to mend a slip.</summary>
    public void Replace(string key, JsonNode json) => Replace(key, new DocumentNode(json, File, this, key));

    /// <summary>Lets another node stand for a member or an item. Only the nodes show that, and not the JSON.</summary>
    public void Replace(string key, DocumentNode node)
    {
        (Json as JsonObject)?.TryAdd(key, null);
        _children ??= [];
        _children[key] = node;
    }

    /// <summary>Makes the error for something that is wrong at this place.</summary>
    public ToolException Fault(string cause) => new($"{Place}: {cause}");

    private static bool TryParseIndex(string key, out int index) =>
        int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out index);

    /// <summary>Both <c>pet.yaml</c> and <c>pet/index.yaml</c> give "pet".</summary>
    private string? NameOfFile()
    {
        string stem = Path.GetFileNameWithoutExtension(File.LocalPath);
        return stem == "index" ? Path.GetFileName(Path.GetDirectoryName(File.LocalPath)) : stem;
    }

    private DocumentNode Child(string key, JsonNode? json)
    {
        _children ??= [];
        if (!_children.TryGetValue(key, out DocumentNode? child))
        {
            child = new DocumentNode(json, File, this, key);
            _children[key] = child;
        }

        return child;
    }
}
