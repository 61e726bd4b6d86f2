namespace Keyway.Tool.Import;

/// <summary>
/// Makes the variants for large files, such as UploadUnbuffered. Where the action that one is made from has a FileData,
/// which is held in memory, the variant has a StreamedFile.
/// </summary>
internal static class StreamedFiles
{
    /// <summary>Adds the variants. All records must have their fields by now.</summary>
    public static void AddVariants(Operation main)
    {
        // The variant with headers streams its reply already.
        Operation[] actions = [main, .. main.Variants.Where(variant => variant.Traits[^1] != VariantTrait.WithHeaders)];
        foreach (Operation action in actions)
        {
            bool sendsFile = action.Body is { } body && HoldsFile(body.Use);
            bool receivesFile = !action.IsStream && action.Result is { } result && HoldsFile(result);
            if (!sendsFile && !receivesFile)
            {
                continue;
            }

            Operation variant = action.CreateVariant(VariantTrait.Unbuffered);
            if (sendsFile)
            {
                TypeUse streamed = Within(action.Body!.Use, variant.HintFor("body", "Body"));
                OperationContentReader.ReplaceBody(variant, action.Body with { Use = streamed });
            }

            if (receivesFile)
            {
                variant.Result = Within(action.Result!, variant.HintFor("result", "Result"));
            }

            main.Variants.Add(variant);
        }
    }

    /// <summary>Copies a field. If it is a file or a list of files, the copy's files are streamed.</summary>
    public static RecordField InField(RecordField field) => field with { Use = InValue(field.Use) };

    private static bool HoldsFile(TypeUse use) =>
        use.Type is RecordType record ? record.Fields.Exists(field => IsFileOrFiles(field.Use)) : IsFileOrFiles(use);

    private static bool IsFileOrFiles(TypeUse use) =>
        use.Type == BuiltinType.FileData || (use.Type is ArrayType list && list.Item.Type == BuiltinType.FileData);

    /// <summary>A record here is a multipart form, or a result with a field for each status.</summary>
    private static TypeUse Within(TypeUse use, NameHint hint)
    {
        if (use.Type is not RecordType record)
        {
            return InValue(use);
        }

        var copy = new RecordType(record.Mode)
        {
            IsEnvelope = record.IsEnvelope,
            KeepsUnknownFields = record.KeepsUnknownFields,
            Docs = record.Docs,
        };
        copy.AddHint(hint);
        copy.Fields.AddRange(record.Fields.Select(InField));
        return use with { Type = copy };
    }

    private static TypeUse InValue(TypeUse use)
    {
        if (!IsFileOrFiles(use))
        {
            return use;
        }

        return use with
        {
            Type = use.Type is ArrayType list ? new ArrayType(InValue(list.Item)) : BuiltinType.StreamedFile,
        };
    }
}
