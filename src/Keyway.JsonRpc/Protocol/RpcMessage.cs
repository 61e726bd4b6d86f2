using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// One received request, notification or response. It copies nothing: it records where each member's value stands in
/// the received bytes, and gives that JSON exactly as it was sent. A missing member gives empty bytes.
/// <see cref="RpcMessageReader"/> fills it in. Messages are pooled, so a message must not be used after its release.
/// </summary>
internal sealed class RpcMessage
{
    private MemberPlaces _places;

    /// <summary>The received bytes. In a batch, these are the bytes of the whole batch.</summary>
    public ReadOnlyMemory<byte> Source { get; private set; }

    /// <summary>The buffer that holds <see cref="Source"/>. It is null in a batch, whose messages share one.</summary>
    public PooledBuffer? Buffer { get; private set; }

    /// <summary>How many of the received bytes belong to this message.</summary>
    public int Size { get; set; }

    /// <summary>The error to answer with if the message is not a valid request, and otherwise null.</summary>
    public RpcError? Fault { get; set; }

    /// <summary>Whether <see cref="Params"/> is already known to be an array of exactly one value.</summary>
    public bool HasOneParam { get; set; }

    public ReadOnlySpan<byte> Id => JsonOf(RpcMember.Id);

    public ReadOnlySpan<byte> Params => JsonOf(RpcMember.Params);

    public ReadOnlyMemory<byte> Result => Source[_places[(int)RpcMember.Result]];

    public ReadOnlyMemory<byte> Error => Source[_places[(int)RpcMember.Error]];

    /// <summary>
    /// The id of a request that we sent, if the peer sent this message while handling that request. Only a peer that
    /// uses Keyway tells us so.
    /// </summary>
    public ReadOnlySpan<byte> Cause => JsonOf(RpcMember.Cause);

    /// <summary>The method's name in UTF-8, without quotes or escapes. It is empty if "method" is no string.</summary>
    public ReadOnlySpan<byte> Method
    {
        get
        {
            if (JsonOf(RpcMember.Method) is not [(byte)'"', .. var name, _])
            {
                return default;
            }

            bool hasEscapes = name.Contains((byte)'\\');
            return hasEscapes ? Encoding.UTF8.GetBytes(StringOf(RpcMember.Method) ?? "") : name;
        }
    }

    /// <summary>The headers that the sender added. They are decoded each time, and may outlive the message.</summary>
    public IReadOnlyDictionary<string, string> Headers => HeadersMember.Read(JsonOf(RpcMember.Headers));

    /// <summary>The id as text, without the quotes of a string. Null if the id is missing or null.</summary>
    public string? IdText => HasValue(RpcMember.Id) ? StringOf(RpcMember.Id) ?? Encoding.UTF8.GetString(Id) : null;

    public string? TraceParent => StringOf(RpcMember.TraceParent);

    public string? TraceState => StringOf(RpcMember.TraceState);

    public bool HasMethod => Has(RpcMember.Method);

    /// <summary>Whether "method" holds something. Some peers put a null or empty "method" into a response.</summary>
    public bool NamesMethod => JsonOf(RpcMember.Method) is not ([] or [(byte)'n', ..] or [(byte)'"', (byte)'"']);

    /// <summary>Whether the message has a "result" or an "error" that is not null.</summary>
    public bool HasResultOrError => HasValue(RpcMember.Result) || HasValue(RpcMember.Error);

    public bool IsResponse => !HasMethod && (Has(RpcMember.Result) || Has(RpcMember.Error));

    /// <summary>Whether this is a valid call with no id. An invalid call is answered even if it has no id.</summary>
    public bool IsNotification => Fault is null && Id.IsEmpty && HasMethod;

    /// <summary>Takes a message from the pool. It has no members until it has been read.</summary>
    public static RpcMessage Take(ReadOnlyMemory<byte> source, PooledBuffer? buffer)
    {
        RpcMessage message = Pool<RpcMessage>.Take();
        message.Source = source;
        message.Buffer = buffer;
        return message;
    }

    public bool Has(RpcMember member) => _places[(int)member].End.Value > 0;

    public bool MethodIs(JsonEncodedText name) => Method.SequenceEqual(name.EncodedUtf8Bytes);

    public ReadOnlySpan<byte> JsonOf(RpcMember member) => Source.Span[_places[(int)member]];

    /// <summary>Records where a member stands in <see cref="Source"/>.</summary>
    public void SetPlace(RpcMember member, Range place) => _places[(int)member] = place;

    public void Remove(RpcMember member) => _places[(int)member] = default;

    /// <summary>Gives both the message and its <see cref="Buffer"/> back to their pools.</summary>
    public void ReleaseWithBuffer()
    {
        Buffer?.Dispose();
        ReleaseWithoutBuffer();
    }

    /// <summary>Gives only the message back to its pool, for when the bytes are still in use elsewhere.</summary>
    public void ReleaseWithoutBuffer()
    {
        Source = default;
        Buffer = null;
        Fault = null;
        Size = 0;
        HasOneParam = false;
        _places = default;
        Pool<RpcMessage>.Give(this);
    }

    private bool HasValue(RpcMember member) => Has(member) && !RawJson.IsMissingOrNull(JsonOf(member));

    /// <summary>Decodes a member's value. Gives null if the member is missing or is not a string.</summary>
    private string? StringOf(RpcMember member)
    {
        if (!Has(member) || JsonOf(member) is not [(byte)'"', .., (byte)'"'] json)
        {
            return null;
        }

        try
        {
            var reader = new Utf8JsonReader(json);
            reader.Read();
            return reader.GetString();
        }
        catch (InvalidOperationException)
        {
            // The string is not valid Unicode, so it cannot be a name that we know.
            return null;
        }
    }

    /// <summary>A range for each known <see cref="RpcMember"/>. The range of a missing member is 0..0.</summary>
    [InlineArray(KnownMemberCount)]
    private struct MemberPlaces
    {
        // Unknown comes last in its enum, so its number is the count of the others.
        private const int KnownMemberCount = (int)RpcMember.Unknown;

        // [InlineArray] repeats this single field, once for each known member.
        private Range _first;
    }
}
