using System.Globalization;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>Gives the C# type of a JSON Schema. Records and unions are filled later, in <see cref="Finish"/>, so recursion needs no care.</summary>
internal sealed class TypeReader
{
    /// <summary>Reads a schema as itself, and not as the union of itself and its heirs.</summary>
    public const string AsBase = "base";

    private const int MostTypes = 100_000;
    private const int MostDepth = 64;

    private readonly Report _report;
    private readonly UnionReader _unions;
    private readonly Dictionary<(string Facets, Travel), Use?> _known = [];
    private readonly Queue<Action> _unfilled = [];
    private int _depth;

    public TypeReader(DocumentSet documents, Report report)
    {
        (_report, Flattener) = (report, new(documents));
        _unions = new(this, Flattener);
    }

    public Flattener Flattener { get; }

    public Use Read(Node schema, Travel travel, Hint hint) => Read(Flattener.Of(schema), travel, hint);

    /// <param name="flat">The schema.</param>
    /// <param name="travel">How its values travel.</param>
    /// <param name="hint">How it was reached.</param>
    /// <param name="only">One of its several types to read it as, or <see cref="AsBase"/>.</param>
    public Use Read(Flat flat, Travel travel, Hint hint, string? only = null)
    {
        string? given =
            flat.Named is { } named && (only is null or AsBase) ? named.Name + (only is null ? "" : " base") : null;
        hint = given is null ? hint : new(flat.Named!.Place + only, Words.Pascal(given));

        // Only a form's own fields can be files. An object in it is JSON.
        travel =
            travel == Travel.Part && (only is AsBase or "object" || (only is null && flat.Types() is ["object"]))
                ? Travel.Text
                : travel;
        (string, Travel) key = (
            flat.Facets.Length == 0
                ? $"{flat.Sources[^1].Id}!"
                : string.Join(',', flat.Facets.Select(part => part.Node.Id).Order()) + only,
            travel
        );
        if (!_known.TryGetValue(key, out Use? use))
        {
            _known[key] =
                _known.Count < MostTypes * 10 && _depth++ < MostDepth
                    ? null
                    : throw flat.Sources[^1].Fault("The schemas nest too deeply, or combine in too many ways.");
            _known[key] = use = (only is null ? _unions.Read(flat, travel, hint) : null)
                ?? Single(flat, only == AsBase ? "object" : only ?? flat.Types().FirstOrDefault(), travel, hint);
            _depth--;
        }

        if (use?.Kind is Declared declared)
        {
            declared.Hints.Add(hint);
            declared.Given ??= given;
            Node? own = flat.Named
                ?? (
                    flat.Facets is [var facet]
                        ? facet.IsChoice
                            ? facet.Node.Parent
                            : facet.Node
                        : flat.Sources[^1]
                );
            (declared.Title, declared.Docs) = (
                declared.Title ?? own?["title"]?.Text,
                declared.Docs ?? own?["description"]?.Text
            );
        }

        return (use ?? Fallback(flat.Sources[^1], "it is a list or a map of itself")).OrNull(flat.IsNullable);
    }

    public T Later<T>(T type, Node place, Action<T> fill)
    {
        _unfilled.Enqueue(
            _unfilled.Count < MostTypes
                ? () => fill(type)
                : throw place.Fault($"The schemas combine into more than {MostTypes} types.")
        );
        return type;
    }

    public void Finish()
    {
        while (_unfilled.TryDequeue(out Action? fill))
        {
            fill();
        }

        // A record that is both sent and received stays one type, so that what was read can be sent back.
        foreach (var ((facets, travel), use) in _known)
        {
            if (
                travel == Travel.Response
                && use?.Kind is RecordType received
                && _known.GetValueOrDefault((facets, Travel.Request))?.Kind is RecordType sent
            )
            {
                received
                    .Fields.Zip(sent.Fields)
                    .ToList()
                    .ForEach(pair => pair.First.KeepsAbsence = pair.Second.KeepsAbsence && !pair.First.IsRequired);
            }
        }

        _unions.Finish();
    }

    public Use Fallback(Node place, string reason)
    {
        _report.Warn(place, $"It is a JsonElement, because {reason}.");
        return new(Builtin.Json);
    }

    /// <summary>A schema's description, with what its type does not show.</summary>
    public static string? DocsOf(Flat flat, string? description = null) =>
        string.Join(
            '\n',
            new[]
            {
                description ?? flat.Note("description")?.Text,
                flat.Values() is { Length: > 0 } values && flat.Types() is not ["string"]
                    ? $"Values: {string.Join(", ", values.Select(value => value.Json!.ToJsonString()))}."
                    : null,
                flat.Note("default")?.Text is { Length: > 0 } standard ? $"Default: {standard}" : null,
            }
                .Where(line => !string.IsNullOrWhiteSpace(line))
                .Select(line => line!.TrimEnd())
        );

    private Use Single(Flat flat, string? type, Travel travel, Hint hint)
    {
        Node place = flat.Named ?? flat.Sources[^1];
        string? format = flat.Keyword("format")?.Text;
        return type switch
        {
            "object" => Object(flat, travel, hint),
            "array" => new(new Container(Items(flat, travel, hint), isMap: false)),
            "string" when flat.Values() is { Length: > 0 } values => new(
                new EnumType([.. values.Select(value => value.Text).OfType<string>().Distinct()]) { Travel = travel }
            ),
            null or "string" or "file" when travel == Travel.Part && (type != "string" || IsBinary(flat)) => new(
                Builtin.File
            ),
            "string" or "file" => new(
                format switch
                {
                    "date-time" => Builtin.Instant,
                    "date" => Builtin.Date,
                    "uuid" => Builtin.Guid,
                    _ => format == "byte" || flat.Keyword("contentEncoding")?.Text == "base64"
                        ? Builtin.Bytes
                        : Builtin.String,
                }
            ),
            "integer" => new(
                Whole(
                    flat,
                    format switch
                    {
                        "int32" or "int16" or "int8" or "uint16" or "uint8" => Builtin.Int,
                        "uint64" => Builtin.ULong,
                        _ => Builtin.Long,
                    },
                    travel
                )
            ),
            "number" => new(
                format switch
                {
                    "float" => Builtin.Float,
                    "decimal" => Builtin.Decimal,
                    _ => Builtin.Double,
                }
            ),
            "boolean" => new(Builtin.Boolean),
            _ => Fallback(place, flat.IsOnlyNull ? "it can only be null" : "its schema allows any value")
                .OrNull(flat.IsOnlyNull),
        };
    }

    private static Kind Whole(Flat flat, Builtin number, Travel travel)
    {
        string?[] names = [.. (List("x-enum-varnames") ?? List("x-enumNames") ?? []).Select(name => name.Text)];
        long?[] values =
        [
            .. (flat.Values() ?? List("x-enum-values") ?? []).Select(value =>
                long.TryParse(value.Text, CultureInfo.InvariantCulture, out long whole) ? whole : (long?)null
            ),
        ];
        return
            names is []
            || names.Length != values.Length
            || names.Contains(null)
            || values.Contains(null)
            || number == Builtin.ULong
            ? number
            : new NumbersType(
                values.All(value => value is >= int.MinValue and <= int.MaxValue) ? number : Builtin.Long,
                [.. names.Zip(values, (name, value) => (name!, value!.Value)).Distinct()]
            )
            {
                Travel = travel,
                IsFlags = flat.Keyword("x-enumFlags")?.IsTrue == true,
            };

        Node[]? List(string keyword) => flat.Keyword(keyword) is { Json: JsonArray } list ? [.. list.Items] : null;
    }

    public static bool IsBinary(Flat flat) =>
        flat.Types() is ["file"]
        || flat.Keyword("format")?.Text == "binary"
        || (flat.Keyword("contentMediaType") is not null && flat.Keyword("contentEncoding") is null);

    private Use Items(Flat flat, Travel travel, Hint hint) =>
        flat.Own.Select(node => node["items"]).OfType<Node>().ToArray() is not [] and var items
        && flat.Keyword("prefixItems") is null
        && !items.Any(item => item.Json is JsonArray)
            ? Read(Flattener.Of(items), travel, hint with { Key = hint.Key + "[]", Word = Words.Singular(hint.Word) })
            : Fallback(flat.Own.Last(), "its items have no one schema");

    private Use Object(Flat flat, Travel travel, Hint hint)
    {
        Node place = flat.Named ?? flat.Own.LastOrDefault() ?? flat.Sources[^1];
        Node? others =
            flat.Keyword("additionalProperties") is { Text: not "false" } open ? open
            : flat.Keyword("patternProperties")?.Members.ToArray() is [var pattern] ? pattern
            : null;
        bool isOpen = others is not null || flat.Keyword("patternProperties") is not null;
        bool isClosed = flat.Note("additionalProperties")?.Text == "false";
        if (flat.Own.Any(node => node["properties"]?.Members.Any() == true) || (isClosed && !isOpen))
        {
            if (others?.Json is JsonObject { Count: > 0 })
            {
                Fallback(others, "it stands beside named properties");
            }

            return new(
                Later(new RecordType { Travel = travel, KeepsOthers = isOpen }, place, record =>
                    Fill(record, flat, hint)
                )
            );
        }

        Use value =
            others?.Json is JsonObject
                ? Read(others, Inside(travel), hint with { Key = hint.Key + "{}", Word = hint.Word + "Value" })
                : Fallback(place, "it is an object of any values");
        return new(new Container(value, isMap: true));
    }

    private static Travel Inside(Travel travel) => travel == Travel.Multipart ? Travel.Part : travel;

    private void Fill(RecordType record, Flat flat, Hint hint)
    {
        HashSet<string?> required = [.. flat.Required()];
        foreach (
            IGrouping<string, Node> property in flat
                .Own.SelectMany(node => node["properties"]?.Members ?? [])
                .Where(schema => schema.Text != "false")
                .GroupBy(schema => schema.Key)
        )
        {
            Flat own = Flattener.Of(property);
            bool isRequired =
                required.Contains(property.Key)
                && own.Note(record.Travel == Travel.Response ? "writeOnly" : "readOnly")?.IsTrue != true;
            record.Fields.Add(Field(property.Key, own, isRequired, record, hint.Key));
        }
    }

    public Field Field(string wire, Flat flat, bool isRequired, RecordType owner, string ownerKey)
    {
        string? constant =
            isRequired && !flat.IsNullable && flat.Types() is ["string"] && flat.Values() is [var only]
                ? only.Text
                : null;
        Travel travel = Inside(owner.Travel);
        Use use = constant is null
            ? Read(flat, travel, new($"{ownerKey}/{wire}", Words.Pascal(wire), owner))
            : new(Builtin.String);
        return new(wire, use, isRequired)
        {
            Docs = DocsOf(flat),
            IsDeprecated = flat.Note("deprecated")?.IsTrue == true,
            Constant = constant,
            KeepsAbsence = travel == Travel.Request && !isRequired && use.IsNullable,
        };
    }
}
