namespace Keyway.AspNetCore;

/// <summary>
/// Finds the <see cref="WebhookOptions"/> that contradict each other, so that they fail at start-up. The secrets
/// themselves are checked by <see cref="WebhookKeys"/>.
/// </summary>
internal static class WebhookOptionRules
{
    public static void ThrowIfBroken(WebhookOptions options)
    {
        string? fault = FindSecretFault(options) ?? FindNameFault(options) ?? FindSchemeFault(options);
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(options));
        }
    }

    private static string? FindSecretFault(WebhookOptions options)
    {
        if (options.OtherSecrets is null)
        {
            return "OtherSecrets is null. If there is only one secret, give an empty list.";
        }

        if (!string.IsNullOrEmpty(options.Secret))
        {
            return null;
        }

        if (options.OtherSecrets.Count > 0)
        {
            return "OtherSecrets is set, but Secret is not. Put the current secret in Secret.";
        }

        return options.AllowUnsigned
            ? null
            : "A webhook needs a Secret. To receive unsigned deliveries, set AllowUnsigned.";
    }

    private static string? FindNameFault(WebhookOptions options)
    {
        if (options.Format.HasOutsideName && options.NameHeader is null)
        {
            return "The format takes the name from outside the body, so set NameHeader.";
        }

        if (!options.Format.HasOutsideName && options.NameHeader is not null)
        {
            return "NameHeader is set, but the format has the name in the body. "
                + "Use MessageFormat.NameFromOutside; for GitHub's deliveries, with \"/action\".";
        }

        return null;
    }

    private static string? FindSchemeFault(WebhookOptions options)
    {
        WebhookSignatureScheme scheme = options.SignatureScheme;
        if (!Enum.IsDefined(scheme))
        {
            return $"SignatureScheme is {scheme}, which is no member of {nameof(WebhookSignatureScheme)}.";
        }

        bool isBodyHmac = scheme == WebhookSignatureScheme.BodyHmac;
        if (isBodyHmac && options.TimeTolerance is not null)
        {
            return "TimeTolerance is set, but the scheme BodyHmac signs no time. "
                + "Set the sender's SignatureScheme, or leave TimeTolerance out.";
        }

        if (!isBodyHmac && options.HasCustomBodyHmac)
        {
            return $"The scheme {scheme} has its own headers and hash, "
                + "so leave out SignatureHeader, SignaturePrefix and SignatureHash.";
        }

        if (options.TimeTolerance <= TimeSpan.Zero)
        {
            return $"TimeTolerance must be more than zero, but is {options.TimeTolerance}.";
        }

        return null;
    }
}
