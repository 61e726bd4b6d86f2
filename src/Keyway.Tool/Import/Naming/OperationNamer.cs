using System.Text.RegularExpressions;
using Keyway.Tool.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Puts operations under paths, and names them.</summary>
internal sealed partial class OperationNamer(Node document, Names names, Names.Scope types, string schema)
{
    /// <summary>The path comes from an operationId such as <c>repos/get</c>, or else the first tag, or else the route.</summary>
    public void NameCalls(IEnumerable<Operation> operations)
    {
        Names.Scope paths = names.Open("paths", name => Reserved(name, schema), "Path");
        ILookup<bool, Operation> atRoot = operations.ToLookup(operation =>
            operation.Node[Problems.Mark]?.Text == OpenApiWriter.OperationAtRoot
            && operation.Source.OperationId is { Length: > 0 }
        );
        foreach (
            IGrouping<string, Operation> path in atRoot[false]
                .GroupBy(operation => Words.Pascal(PathOf(operation)), StringComparer.OrdinalIgnoreCase)
        )
        {
            string word = paths.Claim(path.Key.ToUpperInvariant(), path.Key);
            var group = new Group(
                types.Claim("path " + word, "I" + word.TrimStart('_')),
                word is ['_', .. var digits] ? digits : Camel(word),
                word,
                TagDocs(path.First())
            );
            Names.Scope methods = names.Open("path " + word, name => Reserved(name, word), "Action");
            foreach (Operation operation in path)
            {
                (operation.Group, operation.Name) = (
                    group,
                    methods.Claim([operation.Key], Wishes(operation, path.Key).Select(Tidy))
                );
            }
        }

        if (atRoot.Contains(true))
        {
            var root = new Group(types.Claim("root", "I" + schema), Path: null, Word: "", Docs: null);
            Names.Scope methods = names.Open(
                "root",
                name => Reserved(name, schema) || atRoot[false].Any(operation => operation.Group.Word == name),
                "Action"
            );
            foreach (Operation operation in atRoot[true])
            {
                (operation.Group, operation.Name) = (
                    root,
                    methods.Claim(operation.Key, Words.Pascal(Uri.UnescapeDataString(operation.Source.OperationId!)))
                );
            }
        }
    }

    /// <summary>The names must be those that deliveries carry, so only the C# names are ours to choose.</summary>
    public void NameWebhooks(IEnumerable<Operation> webhooks)
    {
        string own = schema + "Webhooks";
        HashSet<string> taken = [];
        (Operation Webhook, string Name)[] all =
        [
            .. webhooks.Select(webhook =>
                (
                    webhook,
                    webhook.Caller is not null
                        ? ""
                        : new[]
                        {
                            WireName(webhook),
                            $"{WireName(webhook)}.{webhook.Verb.ToLowerInvariant()}",
                            webhook.Key,
                        }.First(taken.Add)
                )
            ),
        ];

        // The generator makes a path's class from its name, so a path is used only where that gives a free one.
        Dictionary<string, string> paths = all.Select(pair => PathAndMethod().Match(pair.Name).Groups[1].Value)
            .Where(path => path.Length > 0)
            .Distinct()
            .Select(path =>
                (
                    path,
                    word: string.Concat(
                        path.Split('_', '-')
                            .Where(part => part.Length > 0)
                            .Select(part => char.ToUpperInvariant(part[0]) + part[1..])
                    )
                )
            )
            .Where(pair => !Reserved(pair.word, own))
            .DistinctBy(pair => pair.word)
            .ToDictionary();
        foreach (
            var path in all.GroupBy(pair =>
                PathAndMethod().Match(pair.Name).Groups[1].Value is var head && paths.ContainsKey(head) ? head : null
            )
        )
        {
            string word = path.Key is null ? "" : paths[path.Key];
            var group = new Group(
                types.Claim("webhooks " + path.Key, $"I{(path.Key is null ? schema : word)}Webhooks"),
                path.Key,
                word,
                null
            );
            Names.Scope methods = names.Open(
                "webhooks " + path.Key,
                name =>
                    Reserved(name, path.Key is null ? own : word) || (path.Key is null && paths.ContainsValue(name)),
                "Event"
            );
            foreach (var (webhook, name) in path)
            {
                // No sender names a callback, so its name is its method's.
                webhook.Wire =
                    webhook.Caller is not null ? null
                    : path.Key is null ? name
                    : name[(path.Key.Length + 1)..];
                (webhook.Group, webhook.Name) = (
                    group,
                    methods.Claim(webhook.Key, Words.Pascal(webhook.Wire ?? webhook.Address))
                );
            }
        }
    }

    public static string Camel(string name) =>
        char.ToLowerInvariant(name[0]) is var first && char.ToUpperInvariant(first) == name[0]
            ? first + name[1..]
            : name;

    // GitHub's deliveries say pull_request and review_requested, where its description says pull-request/review-requested.
    // An action with a dot is only an example, of an event whose senders choose its action.
    private static string WireName(Operation webhook) =>
        webhook.Node["x-github"] is not null && webhook.Source.OperationId is { Length: > 0 } id
            ? string.Join(
                '.',
                id.Replace('-', '_')
                    .Split('/')
                    .Where((part, i) => i == 0 || !part.Contains('.', StringComparison.Ordinal))
            )
        : string.IsNullOrWhiteSpace(webhook.Address) ? "webhook"
        : webhook.Address;

    private static bool Reserved(string name, string owner) =>
        name == owner || name == owner + "Message" || TypeNamer.IsObjectMember(name);

    private static string PathOf(Operation operation) =>
        Split(operation) is [var path, _]
            ? path
            : OperationFinder.Tags(operation).FirstOrDefault(tag => tag.Any(char.IsLetterOrDigit))
                ?? operation
                    .Route!.Words()
                    .TakeWhile(word => word != "By")
                    .FirstOrDefault(word => !Prefix().IsMatch(word))
                ?? "Root";

    private static string[] Split(Operation operation) =>
        PathAndMethod().Match(operation.Source.OperationId ?? "") is { Success: true } id
            ? [id.Groups[1].Value, id.Groups[2].Value]
            : [];

    private static IEnumerable<string> Wishes(Operation operation, string path)
    {
        string verb = Words.Pascal(operation.Verb);
        if (operation.Source.OperationId is { } id && id.Any(char.IsLetterOrDigit))
        {
            // Under the path Pets, pets_list is just List.
            string whole = Words.Pascal(Split(operation) is [_, var method] ? method : id);
            yield return Split(operation) is []
            && whole.StartsWith(path, StringComparison.OrdinalIgnoreCase)
            && whole[path.Length..] is [var first, ..] rest
            && char.IsUpper(first)
                ? rest
                : whole;
            yield return whole;
            yield return whole + verb;
            yield break;
        }

        string[] words = [.. operation.Route!.Words().SkipWhile(word => Prefix().IsMatch(word))];
        yield return verb
            + string.Concat(words.SkipWhile(word => word.Equals(path, StringComparison.OrdinalIgnoreCase)));
        yield return verb + string.Concat(words);
    }

    private static string Tidy(string name) => name.Length > Words.MostLength ? name[..Words.MostLength] : name;

    private string? TagDocs(Operation operation) =>
        (document["tags"]?.Items ?? [])
            .FirstOrDefault(tag =>
                tag["name"]?.Text is { } name && Words.Pascal(name) == Words.Pascal(PathOf(operation))
            )
            ?["description"]?.Text;

    [GeneratedRegex(@"^([A-Za-z][A-Za-z0-9_-]{0,60})[./](\s*\S.*)\z")]
    private static partial Regex PathAndMethod();

    [GeneratedRegex(@"^(Api|Rest|V?[0-9]+)\z")]
    private static partial Regex Prefix();
}
