using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>
/// Finds one value of an action's content in a request's route, query, headers or cookies. The value is still text when
/// it is found, and it is empty if the request does not have it. A "plain" value needs no splitting: it is one text, or
/// a list that repeats its name in the query. Other values, such as <c>id=3|4</c>, go to <see cref="StyleParser"/>.
/// </summary>
internal sealed class RequestValueFinder(HttpBinding binding)
{
    public UntypedValue Find(HttpRequest request, BoundValue bound) =>
        bound.Place switch
        {
            Place.Route => StyleParser.FromText(bound, RouteValueDecoder.Decode(request, binding.Route, bound.Name)),
            Place.Header => FindInHeaders(request, bound),
            Place.Query when bound.IsPlain => FindPlainInQuery(request.Query, bound),
            Place.Query => FindInPairs(request.Query.ToDictionary(), bound),
            // Only cookies are left: values in the body are not looked for here.
            _ => FindInPairs(ReadCookies(request), bound),
        };

    private static UntypedValue FindInHeaders(HttpRequest request, BoundValue bound)
    {
        StringValues lines = request.Headers[bound.Name];
        if (lines.Count == 0 || bound.IsPlain)
        {
            return UntypedValue.OfTexts(lines);
        }

        // Several lines of one header mean the same as one line with commas, which is what ToString gives.
        return StyleParser.FromText(bound, lines.ToString());
    }

    /// <summary>Finds <c>id=3</c>, or a list, which may be <c>id=3&amp;id=4</c> or <c>id[]=3&amp;id[]=4</c>.</summary>
    private static UntypedValue FindPlainInQuery(IQueryCollection query, BoundValue bound)
    {
        StringValues texts = query[bound.Name];
        if (!bound.IsList || !query.TryGetValue(bound.Name + "[]", out StringValues bracketed))
        {
            return UntypedValue.OfTexts(texts);
        }

        // "id[]" with no value is how a client sends an empty list.
        StringValues bracketedItems = bracketed is [""] ? StringValues.Empty : bracketed;
        return new UntypedValue { Texts = [.. texts.Concat(bracketedItems).OfType<string>()], IsMarkedAsList = true };
    }

    private UntypedValue FindInPairs(Dictionary<string, StringValues> pairs, BoundValue bound) =>
        StyleParser.FromPairs(bound, pairs, belongsToAnother: name => BelongsToAnother(name, bound));

    /// <summary>Whether a name in the query or among the cookies is used by another value than the given one.</summary>
    private bool BelongsToAnother(string name, BoundValue bound)
    {
        string nameWithoutBrackets = name.Split('[')[0];
        return binding
            .Values.Where(other => other != bound && other.Place == bound.Place)
            .Any(other => other.Name == nameWithoutBrackets || HasMember(other, name));
    }

    private static bool HasMember(BoundValue bound, string name) =>
        bound.Info.Properties.Any(member => member.Name == name);

    // The header is parsed here, because HttpRequest.Cookies drops a cookie that holds a comma, and keeps only one
    // cookie of each name.
    private static Dictionary<string, StringValues> ReadCookies(HttpRequest request)
    {
        KeyValueAccumulator cookies = default;
        foreach (string? line in request.Headers.Cookie)
        {
            foreach (string cookie in line!.Split(';', StringSplitOptions.TrimEntries))
            {
                string[] nameAndValue = cookie.Split('=', count: 2);
                string value = nameAndValue.Length == 2 ? nameAndValue[1] : "";
                cookies.Append(Uri.UnescapeDataString(nameAndValue[0]), Uri.UnescapeDataString(value));
            }
        }

        return cookies.GetResults();
    }
}
