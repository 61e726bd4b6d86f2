using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Checks that a webhook's delivery comes from a sender who knows the secret. The sender puts an HMAC of the raw body
/// in a header, such as <c>X-Hub-Signature-256: sha256=9f86d0...</c>.
/// </summary>
/// <param name="secret">The key of the HMAC.</param>
/// <param name="options">Names the header, the prefix and the hash.</param>
internal sealed class WebhookSignature(string secret, WebhookOptions options)
{
    private readonly byte[] _secret = Encoding.UTF8.GetBytes(secret);

    /// <summary>Whether the request has a signature, and that signature matches the body.</summary>
    public bool Matches(HttpRequest request, ReadOnlySpan<byte> body)
    {
        string header = request.Headers[options.SignatureHeader].ToString();
        if (!header.StartsWith(options.SignaturePrefix, StringComparison.Ordinal))
        {
            return false;
        }

        byte[] expected = CryptographicOperations.HmacData(options.SignatureHash, _secret, body);
        ReadOnlySpan<char> encoded = header.AsSpan(options.SignaturePrefix.Length);
        Span<byte> given = stackalloc byte[expected.Length];
        if (!TryDecode(encoded, given, out int givenLength))
        {
            return false;
        }

        // An ordinary comparison would show by its duration how many bytes of a guess are right.
        return CryptographicOperations.FixedTimeEquals(given[..givenLength], expected);
    }

    /// <summary>Decodes hexadecimal or Base64 into a buffer that is as long as the HMAC.</summary>
    private static bool TryDecode(ReadOnlySpan<char> encoded, Span<byte> hmac, out int length)
    {
        bool isHexadecimal = encoded.Length == hmac.Length * 2;
        if (isHexadecimal)
        {
            return Convert.FromHexString(encoded, hmac, out _, out length) == OperationStatus.Done;
        }

        return Convert.TryFromBase64Chars(encoded, hmac, out length);
    }
}
