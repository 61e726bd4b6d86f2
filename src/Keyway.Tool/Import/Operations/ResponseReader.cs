using System.Globalization;
using System.Text.RegularExpressions;
using Keyway.Http;
using Keyway.Tool.OpenApi;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Gives an operation its result and its failures.</summary>
internal sealed partial class ResponseReader(Outline outline, TypeReader types, BodyReader bodies, Report report)
{
    public void Read(Operation operation)
    {
        Response[] all =
        [
            .. (operation.Source.Responses ?? []).Select(pair => new Response(
                pair.Key == "default" ? pair.Key : pair.Key.ToUpperInvariant(),
                pair.Value,
                outline.NodeOf(pair.Value.Extensions)
            )),
        ];
        if (Array.Find(all, response => !StatusKey().IsMatch(response.Key)) is { Key: { } odd })
        {
            throw operation.Node["responses"]!.Fault($"{odd} is no status, no range such as 4XX, and not \"default\".");
        }

        // Where nothing else is a success or a redirect, the default is.
        bool redirects = all.Any(response => response.Key is "301" or "302" or "303" or "307" or "308");
        var successes = all.Where(response => response.Key[0] == '2')
            .OrderBy(response => response.Key, StringComparer.Ordinal)
            .DistinctBy(response => StatusOf(response.Key))
            .ToArray()
            is not []
                and var some
            ? some
            : Array.FindAll(all, response =>
                response.Key == "default" && !redirects && response.Node[Problems.Mark] is null
            );
        if (operation.IsWebhook)
        {
            operation.Result =
                successes is [var first, ..] && first.Source.Content?.Keys.Any(BodyFormat.IsJson) == true
                    ? Body(operation, first, "Reply")?.Use
                    : null;
            return;
        }

        ReadResult(operation, successes, isRedirect: successes is [] && redirects);
        foreach (var response in all.Except(successes).Where(response => response.Key[0] is not ('1' or '2')))
        {
            operation.Failures.AddRange(
                response.Node[Problems.Mark] is null ? [Foreign(operation, response)] : Own(operation, response)
            );
        }
    }

    public static int StatusOf(string key) =>
        key == "default" ? 200 : int.Parse(key.Replace('X', '0'), CultureInfo.InvariantCulture);

    private void ReadResult(Operation operation, Response[] successes, bool isRedirect)
    {
        if (successes is [var only])
        {
            operation.IsStream =
                only.Node[Problems.Mark] is not null && only.Source.Content?.ContainsKey("text/event-stream") == true;
            Body? body = operation.IsStream ? null : Body(operation, only, "Response");
            operation.Result = operation.IsStream
                ? types.Read(
                    outline.SchemaOf(only.Source.Content!["text/event-stream"].Schema)!,
                    Travel.Response,
                    operation.HintFor(only.Key, "Item")
                )
                : body?.Use;
            operation.Settings.AddRange(
                StatusOf(only.Key) == (operation.Result is null ? 204 : 200) ? [] : [$"Status = {StatusOf(only.Key)}"]
            );
            operation.Settings.AddRange(Produces(body));
        }
        else if (successes.Length > 1 && operation.Verb != "HEAD")
        {
            var result = new RecordType
            {
                IsEnvelope = true,
                Docs = $"The ways in which {operation.Key} succeeds. Exactly one is set.",
                Hints = { operation.HintFor("result", "Result") },
            };
            result.Fields.AddRange(successes.Select(success => Outcome(operation, success)));
            operation.Result = new(result);
        }
        else if (isRedirect && operation.Verb != "HEAD")
        {
            // The client follows the redirect, to something that the document does not describe.
            operation.Result = new(Builtin.File);
            operation.Settings.Add("Produces = \"*/*\"");
        }
    }

    private Field Outcome(Operation operation, Response success)
    {
        Body? body = Body(operation, success, Words.Pascal(Phrase(success.Key)));
        return new(Phrase(success.Key), body?.Use ?? new(Builtin.Boolean), IsRequired: false)
        {
            Place = success.Key,
            IsFlag = body is null,
            Attribute =
                $"InResponse({string.Join(", ", [$"{StatusOf(success.Key)}", .. success.Key == "2XX" ? ["IsDefault = true"] : Array.Empty<string>(), .. Produces(body)])})",
            Docs = success.Node["description"]?.Text,
        };
    }

    private static string[] Produces(Body? body) =>
        body?.MediaType is { } type ? [$"Produces = {Code.Literal(type)}"] : [];

    private Body? Body(Operation operation, Response response, string word)
    {
        if (operation.Verb == "HEAD" || (response.Key is "204" or "205" or "304"))
        {
            return null;
        }

        if (response.Source.Content?.Keys.Select(BodyFormat.Bare).ToArray() is ["text/event-stream"])
        {
            report.Warn(response.Node, "Its events are read as one string, when the stream has ended.");
        }

        return bodies.Read(
            response.Source.Content,
            response.Node,
            Travel.Response,
            operation.HintFor(response.Key, word)
        );
    }

    private Failure Foreign(Operation operation, Response response)
    {
        bool isJson =
            response.Source.Content?.Any(media =>
                BodyFormat.IsJson(media.Key) || (media.Key == "*/*" && media.Value.Schema is not null)
            ) == true;
        Use? details =
            isJson
            && Body(operation, response, Words.Pascal(Phrase(response.Key))) is { } body
            && body.Use.Kind != Builtin.File
                ? new(body.Use.Kind)
                : null;
        return new(Phrase(response.Key), details, $"Response = \"{response.Key}\"");
    }

    /// <summary>The failures in a response that keyway export wrote.</summary>
    private IEnumerable<Failure> Own(Operation operation, Response response)
    {
        Node? schema = outline.SchemaOf(response.Source.Content?.Values.FirstOrDefault()?.Schema);
        foreach (Node? fields in (schema?["anyOf"]?.Items ?? [schema!]).Select(problem => problem?["properties"]))
        {
            if (fields?["code"]?["enum"]?["0"]?.Text is { Length: > 0 } code)
            {
                Use? details = fields["details"] is { } own
                    ? new(types.Read(own, Travel.Response, operation.HintFor(code, Words.Pascal(code))).Kind)
                    : null;
                yield return new(code, details, $"Status = {StatusOf(response.Key)}");
            }
        }
    }

    /// <summary>A status in words, such as not_found.</summary>
    private static string Phrase(string key) =>
        key switch
        {
            "default" => "error",
            "3XX" => "redirection",
            "4XX" => "client_error",
            "5XX" => "server_error",
            _ => ReasonPhrases.GetReasonPhrase(StatusOf(key)) is { Length: > 0 } phrase
                ? NotLetters().Replace(phrase.Replace("'", "", StringComparison.Ordinal), "_").ToLowerInvariant()
                : "status_" + key.ToLowerInvariant(),
        };

    private sealed record Response(string Key, IOpenApiResponse Source, Node Node);

    [GeneratedRegex(@"^(default|[1-9]([0-9][0-9]|XX))\z")]
    private static partial Regex StatusKey();

    [GeneratedRegex("[^A-Za-z]+")]
    private static partial Regex NotLetters();
}
