using System.Globalization;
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
    private readonly KeywordAudit _audit;
    private readonly UnionReader _unions;
    private readonly Queue<Action> _fillers = [];

    // An entry has no value while its schema is still being read.
    private readonly Dictionary<ReadingKey, TypeUse?> _readings = [];
    private readonly HashSet<CSharpType> _settledTypes = [];
    private int _depth;

    public TypeReader(DocumentSet documents, TypingRules rules, ImportReport report)
    {
        _report = report;
        _audit = new KeywordAudit(report);
        Rules = rules;
        Unfolder = new SchemaUnfolder(documents, new SchemaSlips(documents, rules, report));
        Constraints = new ConstraintReader(Unfolder, _audit, report);
        Objects = new ObjectTypeReader(this, Unfolder, report);
        _unions = new UnionReader(this, Unfolder, new DiscriminatorReader(documents, Unfolder));
    }

    public TypingRules Rules { get; }

    public SchemaUnfolder Unfolder { get; }

    public ConstraintReader Constraints { get; }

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
        if (schema.NamedSource is { IsNamedByKeyword: true } unnamed && view.IsWhole)
        {
            hint = hint with { Key = unnamed.Place };
        }
        else if (schema.NamedSource is { } named && (view.IsWhole || view.IsBase))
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

        _audit.Note(schema);
        TypeUse use = ReadOnce(schema, view, mode, hint);
        if (use.Type is DeclaredType declared)
        {
            declared.AddHint(hint);
            declared.DocumentName ??= documentName;
            Describe(declared, schema);
        }

        return use.NullableIf(schema.IsNullable);
    }

    /// <summary>Reads the schema of an array's items, or of a dictionary's values.</summary>
    public TypeUse ReadItem(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        TypeUse use = Read(schema, mode, hint);
        _audit.NoteItems(schema, use.Type);
        return use;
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
        _unions.Finish();
        _audit.WarnOfUncheckedConstraints();
        TypeFamily.Widen(_readings.Values.Select(use => use?.Type).OfType<DeclaredType>());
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

    private void Describe(DeclaredType type, UnfoldedSchema schema)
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
        if (Rules != TypingRules.First && definition is not null)
        {
            type.Family ??= TypeFamily.Of(definition);
        }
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

        if (schema is { Facets: [var only], Refinements: [] })
        {
            return only.Node.Id.ToString(CultureInfo.InvariantCulture);
        }

        string facets = string.Join(',', schema.Facets.Select(facet => facet.Node.Id).Order());
        return schema.Refinements is []
            ? facets
            : $"{facets} refined by {string.Join(',', schema.Refinements.Select(node => node.Id).Order())}";
    }

    private TypeUse ReadWhole(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        if (Rules != TypingRules.First && TryReadNumber(schema, mode, hint) is { } number)
        {
            return number;
        }

        if (_unions.TryRead(schema, mode, hint) is { } union)
        {
            return union;
        }

        JsonKind? kind = schema.Kinds() is [var only] ? only : null;
        return ReadAs(kind, schema, mode, hint);
    }

    /// <summary>Reads the schemas that look like a choice or a fraction, but mean a plain number or an enum.</summary>
    private TypeUse? TryReadNumber(UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        if (NumberSpellings.KindOfQuotable(schema) is { } kind)
        {
            _audit.MarkCarried([schema.Annotation("pattern")!]);
            IEnumerable<DocumentNode> entries = schema
                .Facets.Where(facet => facet.IsChoice)
                .SelectMany(choice => choice.Node.Items);
            return ReadAs(kind, schema, mode, hint).NullableIf(entries.Any(entry => Unfolder.Unfold(entry).IsNullable));
        }

        if (NumberSpellings.ListsOnlyIntegers(schema))
        {
            return ReadAs(JsonKind.Integer, schema, mode, hint);
        }

        if (TitledIntegers.In(schema, Unfolder) is not { } titled)
        {
            return null;
        }

        // A schema that only narrows the enum, as the tag of a union's case does, has that same enum.
        UnfoldedSchema definition = Unfolder.Unfold(titled.Definition);
        return IdentityOf(definition) == IdentityOf(schema)
            ? new TypeUse(ScalarTypes.ForInteger(schema, mode, titled.Members), titled.IsNullable)
            : Read(definition, mode, hint);
    }

    /// <summary>Reads a schema as one kind of value. The kind is null if the schema names none.</summary>
    private TypeUse ReadAs(JsonKind? kind, UnfoldedSchema schema, TransferMode mode, NameHint hint)
    {
        return kind switch
        {
            JsonKind.Object => new TypeUse(Objects.Read(schema, mode, hint)),
            JsonKind.Array => new TypeUse(new ArrayType(ReadItems(schema, mode, hint))),
            JsonKind.String => new TypeUse(ScalarTypes.ForString(schema, mode)),
            JsonKind.Integer => new TypeUse(ScalarTypes.ForInteger(schema, mode, Rules)),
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

        // Finding a singular is slow, and a named schema has no use for it.
        UnfoldedSchema item = Unfolder.UnfoldAll(itemSchemas);
        string word = item.NamedSource is { IsNamedByKeyword: false } ? hint.Word : ItemWords.For(hint.Word);
        IEnumerable<DocumentNode?> refinements = array.Refinements.Select(node =>
            Unfolder.Unfold(node).Keyword("items")
        );
        item = Objects.Refine(item, [.. refinements.OfType<DocumentNode>()]);
        return ReadItem(item, mode, hint with { Key = hint.Key + "[]", Word = word });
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
