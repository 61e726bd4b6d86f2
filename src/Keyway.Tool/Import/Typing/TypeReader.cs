using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>
/// Gives the C# type for a JSON Schema, and the same type each time that it is asked. Unions, objects and scalars each
/// have a reader of their own. A record or a union starts empty and gets its members in <see cref="Finish"/>, so a
/// schema that refers to itself finds its own type already there.
/// </summary>
internal sealed class TypeReader
{
    private const int MostUnfilledTypes = 100_000;
    private const int MostReadings = 1_000_000;
    private const int MaxDepth = 64;

    private readonly ImportReport _report;
    private readonly UnionReader _unions;
    private readonly Queue<Action> _fillers = [];

    // An entry has no value while its schema is still being read.
    private readonly Dictionary<ReadingKey, TypeUse?> _readings = [];
    private readonly HashSet<CSharpType> _settledTypes = [];
    private int _depth;

    public TypeReader(DocumentSet documents, ImportReport report)
    {
        _report = report;
        Unfolder = new SchemaUnfolder(documents);
        Objects = new ObjectTypeReader(this, Unfolder);
        _unions = new UnionReader(this, Unfolder, new DiscriminatorReader(documents, Unfolder));
    }

    public SchemaUnfolder Unfolder { get; }

    public ObjectTypeReader Objects { get; }

    public TypeUse Read(DocumentNode schema, TransferMode mode, NameHint hint) =>
        Read(Unfolder.Unfold(schema), mode, hint);

    public TypeUse Read(UnfoldedSchema schema, TransferMode mode, NameHint hint) =>
        Read(schema, SchemaView.Whole, mode, hint);

    public TypeUse Read(UnfoldedSchema schema, SchemaView view, TransferMode mode, NameHint hint)
    {
        // A hint suggests a name for the type. A named schema goes by its own name wherever it is used, so its hint is
        // replaced. A view of just one of its kinds, such as the array in "type: [string, array]", keeps the hint that
        // it is given. The base view is a parent schema's own record, beside the union of its subtypes.
        string? documentName = null;
        if (schema.NamedSource is { } named && (view.IsWhole || view.IsBase))
        {
            documentName = view.IsBase ? $"{named.Name} base" : named.Name!;
            string key = view.IsBase ? $"{named.Place}base" : named.Place;
            hint = NameHint.ForNamed(key, documentName);
        }

        // Only a multipart form's own fields (its parts) can be files. An object within a part is JSON, so it is read
        // in the mode Text, where bytes do not become files.
        if (mode == TransferMode.Part && IsObject(schema, view))
        {
            mode = TransferMode.Text;
        }

        TypeUse use = ReadOnce(schema, view, mode, hint);
        if (use.Type is DeclaredType declared)
        {
            declared.AddHint(hint);
            declared.DocumentName ??= documentName;
            Describe(declared, schema);
        }

        return use.NullableIf(schema.IsNullable);
    }

    /// <summary>Puts off the reading of a type's members until <see cref="Finish"/>.</summary>
    public void FillLater(DocumentNode schema, Action fill)
    {
        if (_fillers.Count >= MostUnfilledTypes)
        {
            throw schema.Fault($"The schemas combine into more than {MostUnfilledTypes} types.");
        }

        _fillers.Enqueue(fill);
    }

    /// <summary>Gives all records and unions their members, along with the types that those members bring in.</summary>
    public void Finish()
    {
        Settle();
        _unions.FlattenNestedUnions();
    }

    /// <summary>
    /// Gives the types that were read so far their members. What is read afterwards cannot change those.
    /// </summary>
    public void Settle()
    {
        while (_fillers.TryDequeue(out Action? fill))
        {
            fill();
        }

        AlignReceivedWithSent();
        _settledTypes.UnionWith(_readings.Values.Select(use => use!.Type));
    }

    /// <summary>Gives JsonElement for a value that has no better type, and warns of it.</summary>
    public TypeUse FallBack(DocumentNode place, string reason)
    {
        _report.Warn(place, $"It is a JsonElement, because {reason}.");
        return new TypeUse(BuiltinType.JsonElement);
    }

    private static bool IsObject(UnfoldedSchema schema, SchemaView view) =>
        view.IsWhole ? schema.Kinds() is [JsonKind.Object] : view.Kind == JsonKind.Object;

    private static void Describe(DeclaredType type, UnfoldedSchema schema)
    {
        // A description beside a reference is about that one use, so the schema that defines the type is preferred. A
        // facet is a part of the schema that shapes the type. If there is just one, it is the definition. The node of a
        // choice is the list in a oneOf or anyOf, so the schema is that node's parent.
        DocumentNode? definition = schema switch
        {
            { NamedSource: { } named } => named,
            { Facets: [{ IsChoice: true } choice] } => choice.Node.Parent,
            { Facets: [var only] } => only.Node,
            _ => schema.Outermost,
        };
        type.Title ??= definition?["title"]?.Text;
        type.Docs ??= definition?["description"]?.Text;
    }

    private TypeUse ReadOnce(UnfoldedSchema schema, SchemaView view, TransferMode mode, NameHint hint)
    {
        var key = new ReadingKey(IdentityOf(schema), view, mode);
        if (_readings.TryGetValue(key, out TypeUse? known))
        {
            // Records and unions are filled later, so only a collection can meet itself while it is being read.
            return known ?? FallBack(schema.Outermost, "it is a list or a map of itself");
        }

        if (_readings.Count >= MostReadings || _depth >= MaxDepth)
        {
            throw schema.Outermost.Fault("The schemas nest too deeply, or combine in too many ways.");
        }

        _readings[key] = null;
        _depth++;
        TypeUse use = view.IsWhole ? ReadWhole(schema, mode, hint) : ReadAs(view.Kind, schema, mode, hint);
        _depth--;
        _readings[key] = use;
        return use;
    }

    /// <summary>
    /// A key that is equal for schemas that get the same type: those with the same facets, which are the parts that
    /// shape a type. A schema with no facets is known by its place.
    /// </summary>
    private static string IdentityOf(UnfoldedSchema schema)
    {
        if (schema.Facets is [])
        {
            return $"no facets at {schema.Outermost.Id}";
        }

        return string.Join(',', schema.Facets.Select(facet => facet.Node.Id).Order());
    }

    private TypeUse ReadWhole(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        if (_unions.TryRead(schema, mode, hint) is { } union)
        {
            return union;
        }

        JsonKind? kind = schema.Kinds() is [var only] ? only : null;
        return ReadAs(kind, schema, mode, hint);
    }

    /// <summary>Reads a schema as one kind of value. The kind is null if the schema names none.</summary>
    private TypeUse ReadAs(JsonKind? kind, UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        return kind switch
        {
            JsonKind.Object => new TypeUse(Objects.Read(schema, mode, hint)),
            JsonKind.Array => new TypeUse(new ArrayType(ReadItems(schema, mode, hint))),
            JsonKind.String => new TypeUse(ScalarTypes.ForString(schema, mode)),
            JsonKind.Integer => new TypeUse(ScalarTypes.ForInteger(schema, mode)),
            JsonKind.Number => new TypeUse(ScalarTypes.ForNumber(schema)),
            JsonKind.Boolean => new TypeUse(BuiltinType.Boolean),
            JsonKind.File or null when mode == TransferMode.Part => new TypeUse(BuiltinType.FileData),
            JsonKind.File => new TypeUse(ScalarTypes.ForStringFormat(schema)),
            _ => ReadUntyped(schema),
        };
    }

    private TypeUse ReadUntyped(UnfoldedSchema schema)
    {
        // The warning points to the named schema if there is one, so that all its uses share one warning.
        DocumentNode place = schema.NamedSource ?? schema.Outermost;
        return schema.AllowsOnlyNull
            ? FallBack(place, "it can only be null").AsNullable()
            : FallBack(place, "its schema allows any value");
    }

    private TypeUse ReadItems(UnfoldedSchema array, TransferMode mode, NameHint hint)
    {
        // Through $ref and allOf, several schemas can describe one array, and each can have "items".
        DocumentNode[] itemSchemas = [.. array.KeywordFacets.Select(node => node["items"]).OfType<DocumentNode>()];
        bool isTuple = array.Has("prefixItems") || itemSchemas.Any(items => items.Json is JsonArray);
        if (itemSchemas is [] || isTuple)
        {
            return FallBack(array.KeywordFacets.Last(), "its items have no one schema");
        }

        NameHint itemHint = hint with { Key = hint.Key + "[]", Word = CSharpNames.WordForItem(hint.Word) };
        return Read(Unfolder.UnfoldAll(itemSchemas), mode, itemHint);
    }

    /// <summary>
    /// Copies <see cref="RecordField.KeepsAbsence"/> from each request's record to the response's record of the same
    /// schema. Only a request needs to tell an absent field from null. But if both records do, they can merge into one
    /// type, and a caller can send back what it has received.
    /// </summary>
    private void AlignReceivedWithSent()
    {
        foreach (var (key, use) in _readings)
        {
            if (
                key.Mode != TransferMode.Response
                || use?.Type is not RecordType received
                || _settledTypes.Contains(received)
            )
            {
                continue;
            }

            if (_readings.GetValueOrDefault(key with { Mode = TransferMode.Request })?.Type is not RecordType sent)
            {
                continue;
            }

            // Both records are read from one schema, so they have the same fields in the same order.
            foreach (var (receivedField, sentField) in received.Fields.Zip(sent.Fields))
            {
                receivedField.KeepsAbsence = sentField.KeepsAbsence && !receivedField.IsRequired;
            }
        }
    }

    /// <summary>All that decides which type a reading gives.</summary>
    private readonly record struct ReadingKey(string SchemaIdentity, SchemaView View, TransferMode Mode);
}
