using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Makes the variant whose result has the headers that an operation's successful responses declare, beside the body.
/// </summary>
internal sealed class HeaderVariantReader(
    DocumentSet documents,
    OpenApiOutline outline,
    TypeReader types,
    ImportReport report
)
{
    // OpenAPI says to ignore the first. The others belong to the connection, and not to the reply.
    private static readonly string[] IgnoredHeaders = ["Content-Type", "Connection", "Transfer-Encoding"];

    public IEnumerable<Operation> Read(Operation main)
    {
        DocumentNode[] headers = main
            .Successes.SelectMany(success => success.Node["headers"]?.Members ?? [])
            .Where(IsImported)
            .DistinctBy(header => header.Key, StringComparer.OrdinalIgnoreCase)
            .ToArray();
        if (headers is [] || main.IsStream)
        {
            return [];
        }

        Operation variant = main.CreateVariant(VariantTrait.WithHeaders);
        RecordType result = OperationResultReader.CreateEnvelope(
            variant,
            $"The reply to {main.Key}, with its headers."
        );
        result.Fields.AddRange(FieldsForBody(main).Select(StreamedFiles.InField));
        bool hasOnlyHeaders = result.Fields is [];
        result.Fields.AddRange(headers.Select(header => ReadHeader(header, variant, result)));

        // Otherwise the fields for the body state the status and the media type.
        variant.Result = new TypeUse(result);
        variant.Produces = null;
        variant.SucceedWith(hasOnlyHeaders ? main.Successes[0].Key.Status : 200);
        return [variant];
    }

    private bool IsImported(DocumentNode header)
    {
        if (!ParameterReader.IsHeaderName(header.Key))
        {
            report.Warn(header, "The header is left out, because no header can have its name.");
            return false;
        }

        return !IgnoredHeaders.Contains(header.Key, StringComparer.OrdinalIgnoreCase);
    }

    private static List<RecordField> FieldsForBody(Operation main)
    {
        if (main.Result?.Type is RecordType { IsEnvelope: true } severalStatuses)
        {
            return severalStatuses.Fields;
        }

        DocumentResponse success = main.Successes[0];
        if (main.Verb == "HEAD" || success.Key.ForbidsBody)
        {
            return [];
        }

        // As in the main action, any status of success counts.
        // If no body is declared, the field keeps a stray body from being read as the result.
        var binding = new ResponseBinding(success.Key, HasBody: main.Result is not null, main.Produces)
        {
            IsOnlySuccess = true,
        };
        RecordField field = main.Result is null
            ? OperationResultReader.FieldFor(success, body: null)
            : new RecordField("body", main.Result, IsRequired: true) { Docs = success.Node["description"]?.Text };
        return [field with { Binding = binding }];
    }

    private RecordField ReadHeader(DocumentNode entry, Operation variant, RecordType result)
    {
        string name = entry.Key;
        DocumentNode header = documents.Follow(entry);
        DocumentNode? media = header["content"]?.Members.FirstOrDefault();
        bool isJson = Http.BodyFormat.IsJson(media?.Key);

        // In OpenAPI 2.0 a header is its own schema.
        DocumentNode? schema = outline.IsSwagger ? header : header["schema"] ?? media?["schema"];
        var hint = new NameHint($"{variant.Key} {name}", CSharpNames.Pascal(name), result);
        CSharpType type = ReadType(schema, ReusableParts.HintFor(header, hint));

        var stated = new DocumentStyle(ParameterStyle.Simple, Explode: header["explode"]?.IsTrue == true);
        StyleSetting? style = isJson
            ? new StyleSetting(ValueStyle.Json)
            : ParameterStyles.ForParameter(stated, RequestLocation.Header, type);
        bool isRequired = variant.Successes is [_] && header["required"]?.IsTrue == true;
        return new RecordField(name, new TypeUse(type), isRequired)
        {
            Binding = new RequestBinding(RequestLocation.Header, name, style),
            Docs = header["description"]?.Text,
            IsDeprecated = header["deprecated"]?.IsTrue == true,
        };
    }

    private CSharpType ReadType(DocumentNode? node, NameHint hint)
    {
        UnfoldedSchema? schema = node is null ? null : types.Unfolder.Unfold(node);
        if (schema is null or { Facets: [], SaysObject: false })
        {
            return BuiltinType.String;
        }

        return schema.Format == "http-date" ? BuiltinType.Instant : types.Read(schema, TransferMode.Text, hint).Type;
    }
}
