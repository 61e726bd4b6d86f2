namespace Keyway.Tool.Import;

/// <summary>
/// Gives operations their contents, their results and their variants, with all the types that those need.
/// </summary>
internal sealed class OperationReader
{
    private readonly TypeReader _types;
    private readonly OperationContentReader _contents;
    private readonly OperationResultReader _results;
    private readonly VariantReader _variants;

    public OperationReader(DocumentSet documents, OpenApiOutline outline, TypeReader types, ImportReport report)
    {
        var offers = new MediaOfferReader(documents, outline);
        var bodies = new BodyTypeReader(outline, types, report);
        var streams = new PlainStreamReader(types, report);
        _types = types;
        _contents = new OperationContentReader(outline, types, offers, bodies, report);
        _results = new OperationResultReader(outline, types, offers, bodies, streams);
        _variants = new VariantReader(
            new RequestVariantReader(offers, bodies, _contents, types),
            new ReplyVariantReader(offers, bodies, streams, types),
            new HeaderVariantReader(documents, outline, types, report),
            report
        );
    }

    public void Read(List<Operation> operations)
    {
        foreach (var (index, operation) in operations.Index())
        {
            ImportReport.ShowProgress($"Reading operation {index + 1} of {operations.Count}");
            _contents.Read(operation);
            _results.Read(operation);
        }

        // The main actions' types are settled first, so that a variant changes neither them nor their lock keys.
        ImportReport.ShowProgress("Reading the types");
        _types.Settle();

        List<Operation> calls = operations.FindAll(operation => !operation.IsWebhook);
        calls.ForEach(_variants.Read);
        _types.Finish();
        calls.ForEach(StreamedFiles.AddVariants);
    }
}
