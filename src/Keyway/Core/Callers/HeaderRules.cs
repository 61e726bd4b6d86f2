using System.Buffers;
using System.Collections.Frozen;

namespace Keyway;

/// <summary>
/// Says which headers a sender may add to a call. The rules are the same for all transports, so that a program keeps
/// working when it moves to another. No text that passes them can end its header and begin another one.
/// </summary>
internal static class HeaderRules
{
    // The characters of a token in RFC 9110.
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create(
        "!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    // These steer how a call travels. A sender that set one could break the call, or lose a stored message.
    private static readonly FrozenSet<string> ReservedNames = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "Allow",
        "Connection",
        "Expect",
        "Expires",
        "Host",
        "Keep-Alive",
        "Last-Modified",
        "TE",
        "Trailer",
        "Transfer-Encoding",
        "Upgrade",
        "traceparent",
        "tracestate"
    );

    private static readonly string[] ReservedPrefixes = ["Content-", "Keyway-", "Nats-"];

    /// <summary>Whether a header of this name belongs to the transport, and not to the sender.</summary>
    public static bool IsReserved(string name)
    {
        foreach (string prefix in ReservedPrefixes)
        {
            if (name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return ReservedNames.Contains(name);
    }

    /// <summary>Whether a sender could have added this header. A receiver asks before it passes a header on.</summary>
    public static bool MayBeSent(string name, string value) => IsToken(name) && !IsReserved(name) && IsPlainText(value);

    public static void CheckName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!IsToken(name))
        {
            throw new ArgumentException(
                $"\"{ErrorText.Tame(name)}\" is no header name. Use ASCII letters, digits and hyphens.",
                nameof(name)
            );
        }

        if (IsReserved(name))
        {
            throw new ArgumentException($"The header {name} belongs to the transport. Use another name.", nameof(name));
        }
    }

    // The error does not quote the value, which may be a secret.
    public static void CheckValue(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (!IsPlainText(value))
        {
            throw new ArgumentException(
                $"The value of the header {name} must be printable ASCII, not empty, and with no space at either end. "
                    + "Encode other text, for example with Uri.EscapeDataString.",
                nameof(value)
            );
        }
    }

    public static bool IsToken(string name) => name.Length > 0 && !name.AsSpan().ContainsAnyExcept(NameCharacters);

    // Some transports drop an empty header or trim a value, so neither would arrive as it was sent.
    public static bool IsPlainText(string value) =>
        value.Length > 0 && value[0] != ' ' && value[^1] != ' ' && !value.AsSpan().ContainsAnyExceptInRange(' ', '~');
}
