using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Checks that a webhook's delivery comes from a sender who knows one of the secrets. If the scheme signs a time, it
/// also checks that the delivery is recent. The body is hashed once for each secret, however many signatures it has.
/// </summary>
internal sealed class WebhookSignature(WebhookOptions options)
{
    private readonly List<byte[]> _keys = WebhookKeys.From(options);
    private readonly TimeSpan _tolerance = options.TimeTolerance ?? TimeSpan.FromMinutes(5);

    /// <summary>Says why a delivery must be refused. Gives null if its signature holds.</summary>
    public string? FindFault(HttpContext context, ReadOnlySpan<byte> body)
    {
        var reader = new SignatureHeaderReader(context.Request.Headers);
        SignatureClaim claim = reader.Read(options);
        if (reader.Fault is not null)
        {
            return reader.Fault;
        }

        if (!MatchesAnyKey(claim, body))
        {
            return $"The signature in {claim.Header} is wrong: the secret differs, or the delivery was changed.";
        }

        // The time is judged last, so that a fault of time is only ever reported for a delivery of the real sender.
        return claim.SignedAt is { } signedAt ? FindTimeFault(signedAt, context.RequestServices) : null;
    }

    private bool MatchesAnyKey(SignatureClaim claim, ReadOnlySpan<byte> body)
    {
        byte[] preamble = Encoding.UTF8.GetBytes(claim.Preamble);
        foreach (byte[] key in _keys)
        {
            using var hmac = IncrementalHash.CreateHMAC(options.SignatureHash, key);
            hmac.AppendData(preamble);
            hmac.AppendData(body);
            byte[] expected = hmac.GetHashAndReset();
            if (claim.Signatures.Any(signature => Matches(signature, expected)))
            {
                return true;
            }
        }

        return false;
    }

    private string? FindTimeFault(long signedAt, IServiceProvider services)
    {
        TimeProvider clock = services.GetService<TimeProvider>() ?? TimeProvider.System;
        long ageInSeconds = clock.GetUtcNow().ToUnixTimeSeconds() - signedAt;
        if (ageInSeconds > _tolerance.TotalSeconds)
        {
            return $"The signature is stale: it is {ageInSeconds} seconds old, and TimeTolerance is {_tolerance}.";
        }

        long secondsAhead = -ageInSeconds;
        if (secondsAhead > _tolerance.TotalSeconds)
        {
            return $"The signature is dated {secondsAhead} seconds in the future, and TimeTolerance is {_tolerance}.";
        }

        return null;
    }

    private static bool Matches(string signature, byte[] expected)
    {
        Span<byte> given = stackalloc byte[expected.Length];
        if (!TryDecode(signature, given, out int givenLength))
        {
            return false;
        }

        // An ordinary comparison would show by its duration how many bytes of a guess are right.
        return CryptographicOperations.FixedTimeEquals(given[..givenLength], expected);
    }

    /// <summary>Decodes hexadecimal or Base64 into a buffer that is as long as the HMAC.</summary>
    private static bool TryDecode(ReadOnlySpan<char> encoded, Span<byte> hmac, out int length)
    {
        // Hexadecimal takes two characters for each byte. Base64 takes fewer, so the length tells them apart.
        bool isHexadecimal = encoded.Length == hmac.Length * 2;
        if (isHexadecimal)
        {
            return Convert.FromHexString(encoded, hmac, out _, out length) == OperationStatus.Done;
        }

        return Convert.TryFromBase64Chars(encoded, hmac, out length);
    }
}
