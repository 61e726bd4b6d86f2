using System.Text;

namespace Keyway.JsonRpc;

/// <summary>
/// The id of a request, in a form that can be compared and used as a key. An id is a whole number, such as <c>7</c>,
/// or any other JSON value, such as <c>"a"</c>, or <see cref="None"/>. The tokens of streams have the same form.
/// </summary>
internal readonly record struct RequestId
{
    // The JSON of an id that is not a whole number.
    private readonly string? _json;

    private RequestId(long number, string? json)
    {
        Number = number;
        _json = json;
    }

    /// <summary>Stands for a missing id. It equals no real id, because no JSON value is empty.</summary>
    public static RequestId None => new(number: 0, json: "");

    public bool IsNumber => _json is null;

    /// <summary>The id's value. It has a meaning only if <see cref="IsNumber"/> is true.</summary>
    public long Number { get; }

    public static RequestId FromNumber(long number) => new(number, json: null);

    /// <summary>Reads an id as it was sent. Empty bytes give <see cref="None"/>.</summary>
    public static RequestId FromJson(ReadOnlySpan<byte> json)
    {
        if (json.IsEmpty)
        {
            return None;
        }

        if (RawJson.IsNumber(json) && WholeNumbers.Read(json) is { } number)
        {
            return FromNumber(number);
        }

        return new RequestId(number: 0, Encoding.UTF8.GetString(json));
    }

    /// <summary>
    /// Reads the id of a response. Our own ids are all whole numbers, so a peer that sends 7 back as <c>"7"</c> can
    /// only mean 7.
    /// </summary>
    public static RequestId FromResponse(ReadOnlySpan<byte> json) =>
        RawJson.ReadWholeNumber(json) is { } number ? FromNumber(number) : None;
}
