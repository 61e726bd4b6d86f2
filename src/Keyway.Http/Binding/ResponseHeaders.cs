using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>The rules for a result's properties that are marked [InHeader].</summary>
internal static class ResponseHeaders
{
    private static readonly string[] DateHeaders = ["Date", "Expires", "Last-Modified", "Retry-After", "Sunset"];

    // These say how the body is sent. A value from a result would make the response unreadable.
    private static readonly string[] FramingHeaders =
    [
        "Connection",
        "Content-Encoding",
        "Content-Length",
        "Content-Type",
        "Transfer-Encoding",
    ];

    /// <summary>Lists the properties of an action's result that travel as headers.</summary>
    public static BoundValue[] AllOf(ActionInfo action, JsonContract contract)
    {
        if (action.ItemType is not null || JsonTypes.Find(contract, action.ResultType) is not { } result)
        {
            return [];
        }

        return [.. result.Properties.Where(JsonMembers.IsWritten).Select(Bind).OfType<BoundValue>()];
    }

    /// <summary>Whether a server may set the header. A client can read any.</summary>
    public static bool CanBeSet(BoundValue header) =>
        HeaderRules.IsToken(header.Name) && !FramingHeaders.Contains(header.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a header can carry a text unchanged.</summary>
    public static bool CanHold(string text) => text.Length == 0 || HeaderRules.IsPlainText(text);

    /// <summary>Whether the value is an instant.</summary>
    public static bool IsInstant(BoundValue header) =>
        TextValueTypes
            .CasesOf(header.Info)
            .All(type => type.Type == typeof(DateTimeOffset) || type.Type == typeof(DateTime));

    /// <summary>Whether HTTP wants the value spelled as <c>Sun, 06 Nov 1994 08:49:37 GMT</c>.</summary>
    public static bool IsHttpDate(BoundValue header) =>
        IsInstant(header) && DateHeaders.Contains(header.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether each item of a list needs a line of its own, because a cookie may hold commas.</summary>
    public static bool HasLinePerItem(BoundValue header) =>
        header.Name.Equals("Set-Cookie", StringComparison.OrdinalIgnoreCase);

    private static BoundValue? Bind(JsonPropertyInfo property)
    {
        if (JsonMembers.Attributes(property).OfType<InHeaderAttribute>().FirstOrDefault() is not { } declared)
        {
            return null;
        }

        JsonTypeInfo info = property.Options.GetTypeInfo(property.PropertyType);
        return new BoundValue(Place.Header, declared.Name!, property, info, declared);
    }
}
