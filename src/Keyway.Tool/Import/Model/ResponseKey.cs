using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;

namespace Keyway.Tool.Import;

/// <summary>The key of a response in a document: a status such as 404, a range such as 4XX, or "default".</summary>
internal sealed partial class ResponseKey(string key)
{
    private const string Default = "default";

    /// <summary>The key exactly as the document spells it.</summary>
    public string AsWritten => key;

    /// <summary>The key, with the X of a range in capitals.</summary>
    public string Text => key == Default ? key : key.ToUpperInvariant();

    public bool IsValid => ValidKey().IsMatch(Text);

    public bool IsDefault => Text == Default;

    public bool IsInformational => Text[0] == '1';

    public bool IsSuccess => Text[0] == '2';

    public bool IsRangeOfSuccesses => Text == "2XX";

    /// <summary>Whether an HTTP client follows this response to another address.</summary>
    public bool IsFollowedRedirect => Text is "301" or "302" or "303" or "307" or "308";

    public bool ForbidsBody => Text is "204" or "205" or "304";

    /// <summary>
    /// The status as a number. A range gives its first status. "default" gives 200, because it counts as the success of
    /// an operation that declares no other.
    /// </summary>
    public int Status => IsDefault ? 200 : int.Parse(Text.Replace('X', '0'), CultureInfo.InvariantCulture);

    /// <summary>
    /// The status in words, such as not_found. It names a failure, or one of several successes. "default" is never one
    /// of several successes, so it needs a name only as a failure, and gives "error".
    /// </summary>
    public string Phrase =>
        Text switch
        {
            Default => "error",
            "3XX" => "redirection",
            "4XX" => "client_error",
            "5XX" => "server_error",
            _ => PhraseOfStatus(),
        };

    private string PhraseOfStatus()
    {
        string phrase = ReasonPhrases.GetReasonPhrase(Status);
        if (phrase.Length == 0)
        {
            return "status_" + Text.ToLowerInvariant();
        }

        string withoutApostrophes = phrase.Replace("'", "", StringComparison.Ordinal);
        return NotLetters().Replace(withoutApostrophes, "_").ToLowerInvariant();
    }

    [GeneratedRegex(@"^(default|[1-9]([0-9][0-9]|XX))\z")]
    private static partial Regex ValidKey();

    [GeneratedRegex("[^A-Za-z]+")]
    private static partial Regex NotLetters();
}
