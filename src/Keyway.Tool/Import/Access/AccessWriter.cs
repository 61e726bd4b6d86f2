namespace Keyway.Tool.Import;

/// <summary>
/// Writes what a client needs to reach the API: the attributes for addresses and credentials, and the class that holds
/// the credentials.
/// </summary>
internal sealed class AccessWriter(DocumentSet documents, NameRegistry names, NameScope typeScope, ImportReport report)
{
    // These have their full names, because an imported type may have the short name.
    private const string Credential = "global::Keyway.HttpCredential";
    private const string Credentials = "global::Keyway.IHttpCredentials";

    private readonly DocumentSecurity _security = new(documents, report);

    public void WriteSchemaAttributes(CSharpFile file) =>
        WriteAddress(file, DocumentServers.OfDocument(documents.Root));

    public void WriteOperationAttributes(CSharpFile file, Operation operation)
    {
        if (operation.IsWebhook)
        {
            return;
        }

        WriteAddress(file, DocumentServers.OfOperation(operation));
        foreach (string[] schemes in _security.ChoicesOf(operation))
        {
            file.Line($"[{AttributeText.Of("SendsCredentials", [.. schemes.Select(CSharpText.Literal)])}]");
        }
    }

    /// <summary>Writes the class for the schemes that the operations have named. Gives null if they have named none.</summary>
    public (string Name, CSharpFile File)? WriteCredentials(string schemaName)
    {
        if (!_security.Used.Any())
        {
            return null;
        }

        string className = typeScope.Claim(key: "credentials", wish: schemaName + "Credentials");
        NameScope members = names.OpenScope(
            "credentials",
            name => name == className || ReservedNames.IsMemberOfEveryType(name),
            suffixIfReserved: "Value"
        );

        var file = new CSharpFile();
        file.Summary($"The credentials for {schemaName}. Give them to an HttpCredentialsHandler.");
        file.OpenBlock($"public sealed class {className} : {Credentials}");
        List<string> arms = [];
        foreach (var (name, scheme) in _security.Used)
        {
            string property = members.Claim(name, CSharpNames.Pascal(name));
            file.Summary(scheme.Usage);
            file.Remarks(scheme.Node["description"]?.Text);
            file.Line($"public {scheme.Type}? {property} {{ get; set; }}");
            file.Gap();
            arms.Add($"{CSharpText.Literal(name)} => {Credential}.{scheme.Factory}{property}),");
        }

        file.OpenBlock($"{Credential}? {Credentials}.Find(string scheme) => scheme switch");
        arms.ForEach(file.Line);
        file.Line("_ => null,");
        file.CloseBlock(";");
        file.CloseBlock();
        return (className, file);
    }

    private static void WriteAddress(CSharpFile file, string? address)
    {
        if (address is not null)
        {
            file.Line($"[{AttributeText.Of("HttpBaseAddress", CSharpText.Literal(address))}]");
        }
    }
}
