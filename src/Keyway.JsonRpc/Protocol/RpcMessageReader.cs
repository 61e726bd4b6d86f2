using System.Text;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Fills in one <see cref="RpcMessage"/>: it finds the message's members, and sets the message's fault if they do not
/// make a valid request. <see cref="RpcParser"/> uses it for each message of a frame.
/// </summary>
internal static class RpcMessageReader
{
    /// <summary>The shortcut: reads the message's whole source, if that has the <see cref="UsualLayout"/>.</summary>
    public static bool TryReadUsualLayout(RpcMessage message, int maxDepth)
    {
        if (!UsualLayout.TryFind(message.Source.Span, maxDepth, out UsualLayout layout))
        {
            return false;
        }

        message.SetPlace(RpcMember.Id, layout.Id);
        message.SetPlace(RpcMember.Method, layout.Method);
        message.SetPlace(message.HasMethod ? RpcMember.Params : RpcMember.Result, layout.Value);
        message.HasOneParam = layout.HasOneParam;
        message.Size = message.Source.Length;
        return true;
    }

    /// <summary>
    /// The full reading: reads the JSON value at which the reader stands. If the JSON is damaged, this throws, and the
    /// message keeps the members that were found up to there.
    /// </summary>
    public static void Read(RpcMessage message, ref Utf8JsonReader reader)
    {
        long start = reader.TokenStartIndex;
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                ReadMember(message, ref reader);
            }
        }
        else
        {
            reader.Skip();
        }

        message.Size = (int)(reader.BytesConsumed - start);
        if (!message.IsResponse)
        {
            message.Fault ??= FindRequestFault(message);
        }
    }

    private static void ReadMember(RpcMessage message, ref Utf8JsonReader reader)
    {
        ReadOnlySpan<byte> name = reader.ValueIsEscaped
            ? Encoding.UTF8.GetBytes(reader.GetString()!)
            : reader.ValueSpan;
        RpcMember member = MemberNamed(name);
        if (member == RpcMember.Unknown)
        {
            RawJson.ReadNextValue(ref reader);
            return;
        }

        // A repeated member makes the message invalid, except for "headers". That member is Keyway's own addition, and
        // a peer that uses the name for something else must not have its call refused. The last "headers" counts.
        if (message.Has(member) && member != RpcMember.Headers)
        {
            message.Fault = RpcError.InvalidRequest("A member of the message appears twice.");
        }

        if (member == RpcMember.Id)
        {
            ReadId(message, ref reader);
            return;
        }

        // The place of the name is recorded first, because reading the value may throw. The member then still counts as
        // present, so a damaged message such as {"id": 1, "result": [1, } is still known to be a response.
        message.SetPlace(member, (int)reader.TokenStartIndex..(int)reader.BytesConsumed);
        Range value = RawJson.ReadNextValue(ref reader);
        message.SetPlace(member, value);
    }

    /// <summary>
    /// Records the id only if it is complete and valid, because its bytes are copied into the response.
    /// </summary>
    private static void ReadId(RpcMessage message, ref Utf8JsonReader reader)
    {
        message.Remove(RpcMember.Id);
        reader.Read();
        bool isValid = reader.TokenType is JsonTokenType.String or JsonTokenType.Number or JsonTokenType.Null;
        Range value = RawJson.SkipValue(ref reader);
        if (isValid)
        {
            message.SetPlace(RpcMember.Id, value);
        }
        else
        {
            message.Fault = RpcError.InvalidRequest("The id must be a string, a number or null.");
        }
    }

    private static RpcMember MemberNamed(ReadOnlySpan<byte> name) =>
        name switch
        {
            _ when name.SequenceEqual("jsonrpc"u8) => RpcMember.Version,
            _ when name.SequenceEqual("id"u8) => RpcMember.Id,
            _ when name.SequenceEqual("method"u8) => RpcMember.Method,
            _ when name.SequenceEqual("params"u8) => RpcMember.Params,
            _ when name.SequenceEqual("result"u8) => RpcMember.Result,
            _ when name.SequenceEqual("error"u8) => RpcMember.Error,
            _ when name.SequenceEqual("traceparent"u8) => RpcMember.TraceParent,
            _ when name.SequenceEqual("tracestate"u8) => RpcMember.TraceState,
            _ when name.SequenceEqual("cause"u8) => RpcMember.Cause,
            _ when name.SequenceEqual("headers"u8) => RpcMember.Headers,
            _ => RpcMember.Unknown,
        };

    private static RpcError? FindRequestFault(RpcMessage message)
    {
        if (!RawJson.IsString(message.JsonOf(RpcMember.Method)))
        {
            return RpcError.InvalidRequest(reason: null);
        }

        if (!message.JsonOf(RpcMember.Version).SequenceEqual("\"2.0\""u8))
        {
            return RpcError.InvalidRequest("\"jsonrpc\" must be \"2.0\".");
        }

        ReadOnlySpan<byte> json = message.Params;
        bool hasValidParams = RawJson.IsMissingOrNull(json) || RawJson.IsObject(json) || RawJson.IsArray(json);
        return hasValidParams ? null : RpcError.InvalidRequest("\"params\" must be an object or an array.");
    }
}
