using System.Text;

namespace Keyway.AspNetCore;

/// <summary>
/// Turns a webhook's secrets into the keys of its HMAC. An error names the option that holds a bad secret, and never
/// shows the secret.
/// </summary>
internal static class WebhookKeys
{
    private const string Prefix = "whsec_";

    /// <summary>
    /// Gives a key for <see cref="WebhookOptions.Secret"/>, which must be set, and for each of the other secrets.
    /// </summary>
    /// <exception cref="ArgumentException">A secret is empty, or does not have the form of its scheme.</exception>
    public static List<byte[]> From(WebhookOptions options)
    {
        List<byte[]> keys = [ToKey(options.Secret!, nameof(options.Secret), options)];
        foreach ((int index, string? secret) in options.OtherSecrets.Index())
        {
            string optionName = $"{nameof(options.OtherSecrets)}[{index}]";
            if (string.IsNullOrWhiteSpace(secret))
            {
                throw new ArgumentException(
                    $"{optionName} is null or empty, so anybody could sign with it. Leave out a secret that is unset.",
                    nameof(options)
                );
            }

            keys.Add(ToKey(secret, optionName, options));
        }

        return keys;
    }

    private static byte[] ToKey(string secret, string optionName, WebhookOptions options)
    {
        if (options.SignatureScheme == WebhookSignatureScheme.StandardWebhooks)
        {
            return DecodeStandardSecret(secret, optionName, options);
        }

        // Stripe's secrets look like those of Standard Webhooks, but the key is their whole text, prefix and all.
        if (options.SignatureScheme == WebhookSignatureScheme.Stripe && !IsStripeSecret(secret))
        {
            throw new ArgumentException(
                $"{optionName} is no signing secret of Stripe, which starts with {Prefix} and has no white space.",
                nameof(options)
            );
        }

        return Encoding.UTF8.GetBytes(secret);
    }

    private static byte[] DecodeStandardSecret(string secret, string optionName, WebhookOptions options)
    {
        string encoded = secret.StartsWith(Prefix, StringComparison.Ordinal) ? secret[Prefix.Length..] : secret;
        var key = new byte[encoded.Length];
        if (!Convert.TryFromBase64String(encoded, key, out int keyLength) || keyLength == 0)
        {
            throw new ArgumentException(
                $"{optionName} is no secret of Standard Webhooks, which is {Prefix} followed by a key in Base64.",
                nameof(options)
            );
        }

        return key[..keyLength];
    }

    private static bool IsStripeSecret(string secret)
    {
        bool hasTextAfterPrefix = secret.StartsWith(Prefix, StringComparison.Ordinal) && secret.Length > Prefix.Length;
        return hasTextAfterPrefix && !secret.Any(char.IsWhiteSpace);
    }
}
