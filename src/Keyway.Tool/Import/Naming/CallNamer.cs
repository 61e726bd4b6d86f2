using System.Text.RegularExpressions;
using Keyway.Tool.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Sorts the operations that a client calls into the schema's paths, and names their actions. For example, listPets
/// with the tag "pets" becomes the action ListPets in the interface IPets. Webhooks are left to the
/// <see cref="WebhookNamer"/>. Names are claimed from a scope, which keeps them distinct. A claim gives a key, by which
/// the lock file recognizes the thing at the next import, and wishes, which are the preferred names, the best first.
/// </summary>
/// <param name="document">The root of the main document.</param>
/// <param name="names">Gives the scopes for paths and actions.</param>
/// <param name="typeScope">The scope of all types, in which the interfaces get their names.</param>
/// <param name="schemaName">The name of the schema's class.</param>
internal sealed partial class CallNamer(
    DocumentNode document,
    NameRegistry names,
    NameScope typeScope,
    string schemaName
)
{
    private readonly Dictionary<PathInterface, NameScope> _actionScopes = [];

    public void Name(List<Operation> operations)
    {
        List<Operation> calls = operations.FindAll(operation => !operation.IsWebhook);
        List<Operation> underPaths = calls.FindAll(call => !IsAtRoot(call));
        List<Operation> atRoot = calls.FindAll(IsAtRoot);

        NameScope pathScope = names.OpenScope("paths", IsReservedInSchema, suffixIfReserved: "Path");
        foreach (IGrouping<string, Operation> path in underPaths.GroupBy(WishForPath, StringComparer.OrdinalIgnoreCase))
        {
            NamePath(path.Key, [.. path], pathScope);
        }

        if (atRoot.Count > 0)
        {
            NameRoot(atRoot, pathWords: [.. underPaths.Select(call => call.Interface.Word)]);
        }
    }

    /// <summary>
    /// Names variants after their main actions. They come last, so that they take no operation's name.
    /// </summary>
    public void NameVariants(List<Operation> variants)
    {
        foreach (Operation variant in variants)
        {
            variant.Name = _actionScopes[variant.Interface].Claim(variant.Key, variant.Main.Name + variant.Suffix);
        }
    }

    /// <summary>
    /// Whether the action gets no path. That is so only if <c>keyway export</c> wrote the operation, and marked it as
    /// coming from an action with no path.
    /// </summary>
    private static bool IsAtRoot(Operation call)
    {
        bool isMarked = call.Node[ProblemShapes.Mark]?.Text == OpenApiWriter.OperationAtRoot;
        return isMarked && !string.IsNullOrEmpty(call.Source.OperationId);
    }

    private bool IsReservedInSchema(string name) => ReservedNames.IsReservedWithin(schemaName, name);

    private void NamePath(string wish, Operation[] calls, NameScope pathScope)
    {
        string word = pathScope.Claim(wish.ToUpperInvariant(), wish);
        string key = "path " + word;
        string interfaceName = typeScope.Claim(key, "I" + word.TrimStart('_'));
        var pathInterface = new PathInterface(interfaceName, PathNameFor(word), word, DescriptionOfTag(wish));

        NameScope actions = names.OpenScope(
            key,
            name => ReservedNames.IsReservedWithin(word, name),
            suffixIfReserved: "Action"
        );
        _actionScopes[pathInterface] = actions;
        foreach (Operation call in calls)
        {
            call.Interface = pathInterface;
            call.Name = actions.Claim([call.Key], WishesForAction(call, wish).Select(CSharpNames.Truncate));
        }
    }

    /// <summary>Actions at the root are members of the schema's class, as the paths are.</summary>
    private void NameRoot(List<Operation> calls, HashSet<string> pathWords)
    {
        var root = new PathInterface(typeScope.Claim("root", "I" + schemaName), Path: null, Word: "");
        NameScope actions = names.OpenScope(
            "root",
            name => IsReservedInSchema(name) || pathWords.Contains(name),
            suffixIfReserved: "Action"
        );
        _actionScopes[root] = actions;
        foreach (Operation call in calls)
        {
            call.Interface = root;
            call.Name = actions.Claim(call.Key, CSharpNames.Pascal(Uri.UnescapeDataString(call.Source.OperationId!)));
        }
    }

    /// <summary>The name for [Path] from which the generator will make this word again: Pets gives "pets".</summary>
    private static string PathNameFor(string word)
    {
        // A word that starts with a digit has an underscore before it in C#: _2fa stands for "2fa".
        if (word.StartsWith('_'))
        {
            return word[1..];
        }

        // A few letters change on the way to lower case and back: the Kelvin sign, for one, returns as a plain K.
        char lower = char.ToLowerInvariant(word[0]);
        return char.ToUpperInvariant(lower) == word[0] ? lower + word[1..] : word;
    }

    /// <summary>The path comes from an operationId such as <c>repos/get</c>, else from a tag or the route.</summary>
    private static string WishForPath(Operation call)
    {
        string? path = PathAndMethod.TryParse(call.Source.OperationId)?.Path;
        path ??= call.Tags.FirstOrDefault(tag => tag.Any(char.IsLetterOrDigit));
        path ??= WordsOfRoute(call).TakeWhile(word => word != PathTemplate.WordBeforeParameter).FirstOrDefault();
        return CSharpNames.Pascal(path ?? "Root");
    }

    private static string[] WishesForAction(Operation call, string path)
    {
        string verb = CSharpNames.Pascal(call.Verb);
        if (call.Source.OperationId is not { } id || !id.Any(char.IsLetterOrDigit))
        {
            // Under the path Pets, GET /pets/{id} is GetById, or else GetPetsById.
            string[] words = [.. WordsOfRoute(call)];
            var afterPath = words.SkipWhile(word => word.Equals(path, StringComparison.OrdinalIgnoreCase));
            return [verb + string.Concat(afterPath), verb + string.Concat(words)];
        }

        if (PathAndMethod.TryParse(id) is { } parts)
        {
            string method = CSharpNames.Pascal(parts.Method);
            return [method, method + verb];
        }

        string whole = CSharpNames.Pascal(id);
        return [WithoutPath(whole, path), whole, whole + verb];
    }

    /// <summary>Under the path Pets, PetsList is just List. Petshop stays as it is.</summary>
    private static string WithoutPath(string name, string path)
    {
        bool startsWithPath = name.Length > path.Length && name.StartsWith(path, StringComparison.OrdinalIgnoreCase);
        return startsWithPath && char.IsUpper(name[path.Length]) ? name[path.Length..] : name;
    }

    /// <summary>The words of a route, without a start such as <c>/api/v2</c>.</summary>
    private static IEnumerable<string> WordsOfRoute(Operation call) =>
        call.Route!.Words().SkipWhile(word => ApiOrVersionWord().IsMatch(word));

    private string? DescriptionOfTag(string path)
    {
        foreach (DocumentNode tag in document["tags"]?.Items ?? [])
        {
            if (tag["name"]?.Text is { } name && CSharpNames.Pascal(name) == path)
            {
                return tag["description"]?.Text;
            }
        }

        return null;
    }

    [GeneratedRegex(@"^(Api|Rest|V?[0-9]+)\z")]
    private static partial Regex ApiOrVersionWord();
}
