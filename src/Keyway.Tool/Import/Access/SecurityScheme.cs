namespace Keyway.Tool.Import;

/// <summary>A way to authenticate that the document offers, as a property of the class of credentials.</summary>
/// <param name="Node">The scheme in the document. Its key is the scheme's name.</param>
/// <param name="Type">The C# type of the property.</param>
/// <param name="Factory">The call that makes an <see cref="HttpCredential"/>, up to its last argument.</param>
/// <param name="Usage">A sentence that says how the value is sent.</param>
internal sealed record SecurityScheme(DocumentNode Node, string Type, string Factory, string Usage)
{
    /// <summary>Reads a scheme. Gives null for a kind that cannot be sent as a header, a parameter or a cookie.</summary>
    public static SecurityScheme? Read(DocumentNode scheme)
    {
        string? type = scheme["type"]?.Text?.ToLowerInvariant();
        string? httpScheme = type == "http" ? scheme["scheme"]?.Text?.ToLowerInvariant() : null;

        // OpenAPI 2.0 has "basic" as a type of its own.
        if (type == "basic" || httpScheme == "basic")
        {
            return new(scheme, "global::System.Net.NetworkCredential", "Basic(", "The user for basic authentication.");
        }

        if (type is "oauth2" or "openidconnect" || httpScheme == "bearer")
        {
            return new(scheme, "string", "Bearer(", "The token to send after \"Authorization: Bearer\".");
        }

        return type == "apikey" ? ReadApiKey(scheme) : null;
    }

    private static SecurityScheme? ReadApiKey(DocumentNode scheme)
    {
        (string Factory, string Noun)? place = scheme["in"]?.Text switch
        {
            "header" => ("InHeader", "header"),
            "query" => ("InQuery", "query parameter"),
            "cookie" => ("InCookie", "cookie"),
            _ => null,
        };
        if (place is not var (factory, noun) || scheme["name"]?.Text is not { Length: > 0 } name)
        {
            return null;
        }

        return new(
            scheme,
            "string",
            $"{factory}({CSharpText.Literal(name)}, ",
            $"The whole value of the {noun} {name}."
        );
    }
}
