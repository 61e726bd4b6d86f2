using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Reads the headers of one delivery into a <see cref="SignatureClaim"/>. It knows where each
/// <see cref="WebhookSignatureScheme"/> puts its signatures, and what that scheme signs in front of the body.
/// </summary>
internal sealed class SignatureHeaderReader(IHeaderDictionary headers)
{
    // A sender gives one signature for each secret that is in use, so an honest delivery has two or three at most.
    private const int MaxSignatures = 16;

    /// <summary>
    /// The first thing that was wrong with the headers, or null. It never quotes a header's value, because anybody can
    /// write that value, and the fault is logged.
    /// </summary>
    public string? Fault { get; private set; }

    /// <summary>Reads the claim. The claim means nothing if <see cref="Fault"/> is set afterwards.</summary>
    public SignatureClaim Read(WebhookOptions options) =>
        options.SignatureScheme switch
        {
            WebhookSignatureScheme.StandardWebhooks => ReadStandardWebhooks(),
            WebhookSignatureScheme.Stripe => ReadStripe(),
            WebhookSignatureScheme.Slack => ReadSlack(),
            _ => ReadBodyHmac(options.SignatureHeader, options.SignaturePrefix),
        };

    // X-Hub-Signature-256: sha256=9f86d0...
    private SignatureClaim ReadBodyHmac(string header, string prefix) =>
        new(header, ReadOneSignature(header, prefix), Preamble: "", SignedAt: null);

    // webhook-signature: v1,n4bQgY... v1,YDA64i...
    private SignatureClaim ReadStandardWebhooks()
    {
        const string Header = "webhook-signature";
        const string TimeHeader = "webhook-timestamp";
        List<string> signatures = ReadSignatureList(Header, separator: ' ', prefix: "v1,");
        string id = ReadRequired("webhook-id");
        string time = ReadRequired(TimeHeader);
        return new SignatureClaim(Header, signatures, $"{id}.{time}.", ParseTime(time, TimeHeader));
    }

    // Stripe-Signature: t=1700000000,v1=9f86d0...,v1=60303a...
    private SignatureClaim ReadStripe()
    {
        const string Header = "Stripe-Signature";
        List<string> signatures = ReadSignatureList(Header, separator: ',', prefix: "v1=");
        List<string> times = FindEntries(ReadRequired(Header), separator: ',', prefix: "t=", most: 1);
        string time = times.FirstOrDefault("");
        return new SignatureClaim(Header, signatures, $"{time}.", ParseTime(time, Header));
    }

    // X-Slack-Signature: v0=9f86d0...
    private SignatureClaim ReadSlack()
    {
        const string Header = "X-Slack-Signature";
        const string TimeHeader = "X-Slack-Request-Timestamp";
        List<string> signatures = ReadOneSignature(Header, prefix: "v0=");
        string time = ReadRequired(TimeHeader);
        return new SignatureClaim(Header, signatures, $"v0:{time}:", ParseTime(time, TimeHeader));
    }

    private List<string> ReadOneSignature(string header, string prefix)
    {
        string value = ReadRequired(header);
        if (!value.StartsWith(prefix, StringComparison.Ordinal))
        {
            Fault ??= NoSignature(header, prefix);
            return [];
        }

        return [value[prefix.Length..]];
    }

    /// <summary>Reads the signatures that have a prefix. Those of other versions are ignored.</summary>
    private List<string> ReadSignatureList(string header, char separator, string prefix)
    {
        // One more than the limit is read, so that a header with too many signatures can be noticed.
        List<string> signatures = FindEntries(ReadRequired(header), separator, prefix, most: MaxSignatures + 1);
        if (signatures.Count == 0)
        {
            Fault ??= NoSignature(header, prefix);
        }

        if (signatures.Count > MaxSignatures)
        {
            Fault ??= $"The header {header} has more than {MaxSignatures} signatures.";
        }

        return signatures;
    }

    private string ReadRequired(string header)
    {
        string value = headers[header].ToString();
        if (value.Length == 0)
        {
            Fault ??= $"The header {header} is missing.";
        }

        return value;
    }

    private long ParseTime(string time, string header)
    {
        if (!long.TryParse(time, NumberStyles.None, CultureInfo.InvariantCulture, out long unixSeconds))
        {
            Fault ??= $"The header {header} has no time in Unix seconds.";
        }

        return unixSeconds;
    }

    /// <summary>Finds the first entries of a list that start with a prefix, and gives them without it.</summary>
    private static List<string> FindEntries(ReadOnlySpan<char> list, char separator, string prefix, int most)
    {
        List<string> found = [];
        foreach (Range range in list.Split(separator))
        {
            ReadOnlySpan<char> entry = list[range].Trim();
            if (entry.StartsWith(prefix, StringComparison.Ordinal))
            {
                found.Add(entry[prefix.Length..].ToString());
            }

            if (found.Count == most)
            {
                break;
            }
        }

        return found;
    }

    private static string NoSignature(string header, string prefix) =>
        $"The header {header} has no signature that starts with \"{prefix}\".";
}
