namespace Keyway.Tool.Import;

/// <summary>
/// Turns an OpenAPI document into C# files, by running the stages of an import in order. Nothing is written to disk
/// before the last stage, so a faulty document leaves the output folder as it was.
/// </summary>
internal static class Importer
{
    /// <summary>Runs the import, and returns the summary to show.</summary>
    public static string Run(ImportOptions options, ImportReport report)
    {
        GarbageCollection.PostponeFor(options.File);
        ImportReport.ShowProgress("Reading the document");
        ItemWords.WarmUp();
        var folder = new OutputFolder(options.Output);
        var documents = new DocumentSet(options.File, options.AllowRemote);
        var outline = new OpenApiOutline(documents, report);
        List<Operation> allOperations = OperationFinder.FindAll(outline);
        List<Operation> operations = OperationFilter.Apply(allOperations, options.Include, report);

        // Operations get their names first, because the names of their types are made from them. The former ledger is
        // the last import's lock file, whose names are kept. A scope is a set of names that must differ.
        var names = new NameRegistry(folder.FormerLedger.Names);
        string schemaName = options.Name ?? SchemaNamer.Name(documents.Root, names);
        NameScope typeScope = TypeNamer.OpenScope(names, schemaName);
        var callNamer = new CallNamer(documents.Root, names, typeScope, schemaName);
        callNamer.Name(operations);
        new WebhookNamer(names, typeScope, schemaName).Name(operations);

        var typeReader = new TypeReader(documents, names.KeepTypingRules(), report);
        new OperationReader(documents, outline, typeReader, report).Read(operations);
        List<Operation> variants = [.. operations.SelectMany(operation => operation.Variants)];
        callNamer.NameVariants(variants);

        ImportReport.ShowProgress("Naming the types");
        var typeNamer = new TypeNamer(typeScope);
        var memberNamer = new MemberNamer(names);
        IEnumerable<TypeUse> usedTypes = operations.Concat(variants).SelectMany(operation => operation.Uses);
        List<DeclaredType> types = DuplicateTypeMerger.Merge(usedTypes, typeNamer.FormerName);
        SharedConstraints.KeepOnlyCommon(types, report);
        typeNamer.Name(types);
        memberNamer.NameFields(types);

        var linkReader = new OperationLinkReader(documents, outline, allOperations, names, report);
        operations.ForEach(linkReader.Read);

        ImportReport.ShowProgress($"Writing {types.Count} types");
        var access = new AccessWriter(documents, names, typeScope, report);
        var files = new ImportedFiles(documents.Root, schemaName, options, memberNamer, access);
        Dictionary<string, string> sources = files.Render(operations, types);
        string[] changes = folder.ListChanges(sources);
        folder.Write(sources, names);
        return ImportSummary.Of(operations, types, report) + ImportSummary.OfChanges(changes);
    }
}
