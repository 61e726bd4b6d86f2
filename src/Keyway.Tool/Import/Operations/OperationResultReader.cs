using Keyway.Http;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Reads an operation's responses. The successful ones give the action its result, and the others become its failures.
/// </summary>
internal sealed class OperationResultReader(
    OpenApiOutline outline,
    TypeReader types,
    MediaOfferReader offers,
    BodyTypeReader bodies,
    PlainStreamReader streams
)
{
    private const string EventStream = StreamEvents.MediaType;

    public void Read(Operation operation)
    {
        DocumentResponse[] responses = [.. ResponsesOf(operation)];
        bool redirects = responses.Any(response => response.Key.IsFollowedRedirect);
        DocumentResponse[] successes = SuccessesAmong(responses, redirects);
        if (operation.IsWebhook)
        {
            ReadWebhookReply(operation, successes.FirstOrDefault());
            return;
        }

        operation.Successes = successes;
        ReadResult(operation, successes, redirects);
        foreach (DocumentResponse response in responses.Except(successes))
        {
            if (!response.Key.IsInformational && !response.Key.IsSuccess)
            {
                ReadFailures(operation, response);
            }
        }
    }

    /// <summary>Makes a result that gathers several parts of a reply. It has no fields yet.</summary>
    public static RecordType CreateEnvelope(Operation operation, string docs)
    {
        var envelope = new RecordType(TransferMode.Response) { IsEnvelope = true, Docs = docs };
        envelope.AddHint(operation.HintFor(key: "result", word: "Result"));
        return envelope;
    }

    /// <summary>
    /// The field for one of several successes. With no body, it is a bool that says whether that one came.
    /// </summary>
    public static RecordField FieldFor(DocumentResponse success, TypedBody? body) =>
        new(success.Key.Phrase, body?.Use ?? new TypeUse(BuiltinType.Boolean), IsRequired: false)
        {
            Binding = new ResponseBinding(success.Key, HasBody: body is not null, body?.MediaType),
            Docs = success.Node["description"]?.Text,
        };

    private IEnumerable<DocumentResponse> ResponsesOf(Operation operation)
    {
        foreach (var (status, source) in operation.Source.Responses ?? [])
        {
            var key = new ResponseKey(status);
            if (!key.IsValid)
            {
                DocumentNode place = operation.Node["responses"]!;
                throw place.Fault($"{key.Text} is no status, no range such as 4XX, and not \"default\".");
            }

            yield return new DocumentResponse(key, source, outline.NodeOf(source.Extensions));
        }
    }

    private static DocumentResponse[] SuccessesAmong(DocumentResponse[] responses, bool redirects)
    {
        // The range 2XX counts as status 200. If a document has both, 200 sorts first and 2XX is dropped.
        DocumentResponse[] successes = responses
            .Where(response => response.Key.IsSuccess)
            .OrderBy(response => response.Key.Text, StringComparer.Ordinal)
            .DistinctBy(response => response.Key.Status)
            .ToArray();
        if (successes.Length > 0 || redirects)
        {
            return successes;
        }

        // Where nothing else is a success or a redirect, the default response is the success. A default response that
        // "keyway export" marked as Keyway's own is never taken for one.
        return Array.FindAll(responses, response => response.Key.IsDefault && !response.IsFromKeyway);
    }

    private void ReadWebhookReply(Operation webhook, DocumentResponse? success)
    {
        if (success?.Source.Content?.Keys.Any(BodyFormat.IsJson) == true)
        {
            webhook.Result = ReadBody(webhook, success, word: "Reply")?.Use;
        }
    }

    private void ReadResult(Operation operation, DocumentResponse[] successes, bool redirects)
    {
        bool mayHaveBody = operation.Verb != "HEAD";
        if (successes is [var only])
        {
            ReadSoleSuccess(operation, only);
        }
        else if (successes.Length > 1 && mayHaveBody)
        {
            operation.Result = new TypeUse(EnvelopeOf(operation, successes));
        }
        else if (redirects && mayHaveBody)
        {
            // The client follows the redirect, to something that the document does not describe.
            operation.Result = new TypeUse(BuiltinType.FileData);
            operation.Produces = "*/*";
        }
    }

    private void ReadSoleSuccess(Operation operation, DocumentResponse success)
    {
        if (ExportedPlainStream(operation, success) is { } plain)
        {
            operation.StreamAs(streams.Read(plain, success.Node, operation.HintFor(success.Key.Text, "Item")));
            return;
        }

        operation.IsStream = success.IsFromKeyway && success.Source.Content?.ContainsKey(EventStream) == true;
        if (operation.IsStream)
        {
            IOpenApiMediaType events = success.Source.Content![EventStream];
            DocumentNode? itemSchema = outline.SchemaOf(events.Schema);
            NameHint hint = operation.HintFor(success.Key.Text, "Item");
            operation.Result = itemSchema is null
                ? types.FallBack(success.Node, "its stream has no schema")
                : types.Read(itemSchema, TransferMode.Response, hint);
        }
        else if (ReadBody(operation, success, word: "Response") is { } body)
        {
            operation.Result = body.Use;
            operation.Produces = body.MediaType;
        }

        operation.SucceedWith(success.Key.Status);
    }

    /// <summary>
    /// The events or lines of an action that <c>keyway export</c> wrote, which become a stream again. In any other
    /// document, the main action reads them whole and a variant streams them.
    /// </summary>
    private MediaOffer? ExportedPlainStream(Operation operation, DocumentResponse success)
    {
        bool isExported = ResponsesOf(operation).Any(response => response.IsFromKeyway);
        return isExported && offers.OfResponse(operation, success) is [{ IsSequence: true, ItemSchema: not null } only]
            ? only
            : null;
    }

    /// <summary>
    /// Makes the result for an operation with several successful responses: a record, called an envelope, with one
    /// field for each.
    /// </summary>
    private RecordType EnvelopeOf(Operation operation, DocumentResponse[] successes)
    {
        RecordType envelope = CreateEnvelope(
            operation,
            $"The ways in which {operation.Key} succeeds. Exactly one is set."
        );
        foreach (DocumentResponse success in successes)
        {
            TypedBody? body = ReadBody(operation, success, CSharpNames.Pascal(success.Key.Phrase));
            envelope.Fields.Add(FieldFor(success, body));
        }

        return envelope;
    }

    /// <summary>Gives a response's body, or null if it has none. The word ends the name of the body's type.</summary>
    private TypedBody? ReadBody(Operation operation, DocumentResponse response, string word)
    {
        NameHint hint = operation.HintFor(response.Key.Text, word);
        return bodies.ReadPreferred(offers.OfResponse(operation, response), response.Node, TransferMode.Response, hint);
    }

    private void ReadFailures(Operation operation, DocumentResponse response)
    {
        if (response.IsFromKeyway)
        {
            operation.Failures.AddRange(ReadKeywayProblems(operation, response));
            return;
        }

        TypeUse? details = ReadJsonDetails(operation, response);
        operation.Failures.Add(new ImportedFailure(response.Key.Phrase, details, response.Key, IsKeywayProblem: false));
    }

    /// <summary>The type of an error's body, or null if the body is not JSON.</summary>
    private TypeUse? ReadJsonDetails(Operation operation, DocumentResponse response)
    {
        if (response.Source.Content?.Any(MayBeJson) != true)
        {
            return null;
        }

        TypedBody? body = ReadBody(operation, response, CSharpNames.Pascal(response.Key.Phrase));
        return body is null || body.Use.Type == BuiltinType.FileData ? null : body.Use.AsNotNullable();
    }

    private static bool MayBeJson(KeyValuePair<string, IOpenApiMediaType> offer) =>
        BodyFormat.IsJson(offer.Key) || (offer.Key == "*/*" && offer.Value.Schema is not null);

    /// <summary>
    /// Reads back the failures that <c>keyway export</c> wrote. Each is a problem object whose <c>code</c> has one
    /// value. Several failures with the same status stand in an <c>anyOf</c>.
    /// </summary>
    private IEnumerable<ImportedFailure> ReadKeywayProblems(Operation operation, DocumentResponse response)
    {
        if (outline.SchemaOf(response.Source.Content?.Values.FirstOrDefault()?.Schema) is not { } schema)
        {
            yield break;
        }

        foreach (DocumentNode problem in schema["anyOf"]?.Items ?? [schema])
        {
            DocumentNode? properties = problem["properties"];
            if (properties?["code"]?["enum"]?["0"]?.Text is not { Length: > 0 } code)
            {
                continue;
            }

            TypeUse? details = null;
            if (properties["details"] is { } detailsSchema)
            {
                NameHint hint = operation.HintFor(code, CSharpNames.Pascal(code));
                details = types.Read(detailsSchema, TransferMode.Response, hint).AsNotNullable();
            }

            yield return new ImportedFailure(code, details, response.Key, IsKeywayProblem: true);
        }
    }
}
