using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>An id as a key: a whole number, or else its JSON text.</summary>
internal readonly record struct RequestId(long Number, string? Text)
{
    public static RequestId From(ReadOnlySpan<byte> json) =>
        Utf8Parser.TryParse(json, out long number, out int length) && length == json.Length
            ? new(number, null)
            : new(0, Encoding.UTF8.GetString(json));
}

/// <summary>One request, notification or response, as the places of its members in the bytes that it came in.</summary>
internal sealed class RpcMessage
{
    private ReadOnlyMemory<byte> _source;
    private Range _version,
        _id,
        _method,
        _params,
        _result,
        _error,
        _traceParent,
        _traceState,
        _cause;

    /// <summary>The buffer to free when the message is done with; null in a batch, whose messages share theirs.</summary>
    public PooledBuffer? Owner { get; private set; }

    /// <summary>The size of the input that the message keeps alive.</summary>
    public int Size { get; private set; }

    /// <summary>Why the message is no valid request, if it is none.</summary>
    public RpcError? Fault { get; set; }

    /// <summary>The id exactly as it was sent; empty if there is none.</summary>
    public ReadOnlySpan<byte> Id => _source.Span[_id];

    public ReadOnlySpan<byte> Params => _source.Span[_params];

    /// <summary>Whether <see cref="Params"/> is known to be one value between brackets.</summary>
    public bool HasOneParam { get; private set; }

    public ReadOnlyMemory<byte> Result => _source[_result];

    public ReadOnlyMemory<byte> Error => _source[_error];

    /// <summary>The id of our own call whose handler made this one, if the peer says so.</summary>
    public ReadOnlySpan<byte> Cause => _source.Span[_cause];

    /// <summary>The method's name as UTF-8.</summary>
    public ReadOnlySpan<byte> Method =>
        _source.Span[_method] is [(byte)'"', .. var name, _]
            ? name.Contains((byte)'\\')
                ? Encoding.UTF8.GetBytes(Text(_method) ?? "")
                : name
            : default;

    public string? TraceParent => Text(_traceParent);

    public string? TraceState => Text(_traceState);

    public bool HasMethod => _method.End.Value > 0;

    public bool IsResponse => !HasMethod && (_result.End.Value > 0 || _error.End.Value > 0);

    public bool IsNotification => Fault is null && Id.IsEmpty && HasMethod;

    public static RpcMessage Over(ReadOnlyMemory<byte> source, PooledBuffer? owner)
    {
        RpcMessage message = Pool<RpcMessage>.Take();
        (message._source, message.Owner) = (source, owner);
        return message;
    }

    /// <summary>Gives the message back to its pool; with <paramref name="bufferToo"/>, also its bytes.</summary>
    public void Release(bool bufferToo)
    {
        (bufferToo ? Owner : null)?.Dispose();
        (_source, Owner, Fault, Size, HasOneParam) = (default, null, null, 0, false);
        _version = _id = _method = _params = _result = _error = _traceParent = _traceState = _cause = default;
        Pool<RpcMessage>.Give(this);
    }

    /// <summary>
    /// Reads the value at the reader. If that throws, the members so far are kept, and one that had begun counts as
    /// present: that is how a damaged message is told to be a response.
    /// </summary>
    public void Read(ref Utf8JsonReader reader)
    {
        long start = reader.TokenStartIndex;
        bool isObject = reader.TokenType == JsonTokenType.StartObject;
        while (isObject && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            ReadMember(ref reader);
        }

        reader.Skip();
        Size = (int)(reader.BytesConsumed - start);
        Fault ??= IsResponse ? null : Check();
    }

    /// <summary>Reads the whole source, if it has the <see cref="UsualLayout"/>.</summary>
    public bool TryReadUsual(int maxDepth)
    {
        if (!UsualLayout.TryFind(_source.Span, maxDepth, out UsualLayout layout))
        {
            return false;
        }

        (_id, _method, HasOneParam, Size) = (layout.Id, layout.Method, layout.HasOneParam, _source.Length);
        (HasMethod ? ref _params : ref _result) = layout.Value;
        return true;
    }

    private void ReadMember(ref Utf8JsonReader reader)
    {
        Range ignored = default;
        ref Range member = ref Member(
            reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan,
            ref ignored
        );
        if (member.End.Value > 0)
        {
            Fault = RpcError.InvalidRequest("A member of the message appears twice.");
        }

        bool isId = Unsafe.AreSame(ref member, ref _id);
        member = isId ? default : (int)reader.TokenStartIndex..(int)reader.BytesConsumed;
        reader.Read();
        int start = (int)reader.TokenStartIndex;
        bool isScalar = reader.TokenType is JsonTokenType.String or JsonTokenType.Number or JsonTokenType.Null;
        reader.Skip();
        if (isId && !isScalar)
        {
            Fault = RpcError.InvalidRequest("The id must be a string, a number or null.");
            return;
        }

        member = start..(int)reader.BytesConsumed;
    }

    private ref Range Member(scoped ReadOnlySpan<byte> name, ref Range ignored) =>
        ref name.SequenceEqual("jsonrpc"u8)
            ? ref _version
            : ref name.SequenceEqual("id"u8)
                ? ref _id
                : ref name.SequenceEqual("method"u8)
                    ? ref _method
                    : ref name.SequenceEqual("params"u8)
                        ? ref _params
                        : ref name.SequenceEqual("result"u8)
                            ? ref _result
                            : ref name.SequenceEqual("error"u8)
                                ? ref _error
                                : ref name.SequenceEqual("traceparent"u8)
                                    ? ref _traceParent
                                    : ref name.SequenceEqual("tracestate"u8)
                                        ? ref _traceState
                                        : ref name.SequenceEqual("cause"u8) ? ref _cause : ref ignored;

    private RpcError? Check() =>
        _source.Span[_method] is not [(byte)'"', ..] ? RpcError.InvalidRequest(null)
        : !_source.Span[_version].SequenceEqual("\"2.0\""u8) ? RpcError.InvalidRequest("\"jsonrpc\" must be \"2.0\".")
        : Params is not ([] or [(byte)'{' or (byte)'[' or (byte)'n', ..])
            ? RpcError.InvalidRequest("\"params\" must be an object or an array.")
        : null;

    private string? Text(Range member)
    {
        if (member.End.Value == 0 || _source.Span[member] is not [(byte)'"', .., (byte)'"'] json)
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
            // Not valid Unicode, so no name that we know.
            return null;
        }
    }
}
