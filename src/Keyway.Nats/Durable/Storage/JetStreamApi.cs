using System.Text;
using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>
/// Sends requests to JetStream's API. They throw the NATS client's own exceptions, or a
/// <see cref="PublishDeniedException"/>.
/// </summary>
/// <remarks>
/// Settings travel as plain JSON here. The client's classes lack some settings, such as <c>consumer_limits</c>, and an
/// update replaces all settings. So an update through those classes would erase what an operator has set.
/// </remarks>
internal sealed class JetStreamApi(INatsConnection connection, string? domain)
{
    /// <summary>How long a single request waits for JetStream's answer.</summary>
    public static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(5);

    private static readonly NatsSubOpts ReplyOptions = new() { Timeout = RequestTimeout, ThrowIfNoResponders = true };

    public INatsConnection Connection => connection;

    /// <summary>The NATS client's own way to JetStream, in the same domain.</summary>
    public INatsJSContext Context { get; } =
        new NatsJSContext(connection, new NatsJSOpts(connection.Opts, domain: domain, requestTimeout: RequestTimeout));

    /// <summary>The subject of an operation, such as <c>$JS.API.STREAM.INFO.shop~queue</c>.</summary>
    public string SubjectOf(string operation) => $"{Context.Opts.Prefix}.{operation}";

    public static JsonObject SettingsIn(JsonObject reply) => reply["config"]!.DeepClone().AsObject();

    /// <summary>Sends a request, and gives the reply.</summary>
    /// <exception cref="NatsJSApiException">JetStream has answered with an error.</exception>
    public async ValueTask<JsonObject> RequestAsync(string operation, JsonObject? request, CancellationToken token)
    {
        string subject = SubjectOf(operation);
        byte[] payload = request is null ? [] : Encoding.UTF8.GetBytes(request.ToJsonString());
        NatsMsg<byte[]> message = await PermissionWatch
            .SendAsync(connection, subject, SendAsync, token)
            .ConfigureAwait(false);

        JsonObject reply = JsonNode.Parse(message.Data)!.AsObject();
        if (reply["error"] is JsonObject error)
        {
            throw new NatsJSApiException(
                new ApiError
                {
                    Code = (int)error.Number("code"),
                    ErrCode = (int)error.Number("err_code"),
                    Description = error.Text("description"),
                }
            );
        }

        return reply;

        ValueTask<NatsMsg<byte[]>> SendAsync(CancellationToken untilDenied)
        {
            NatsRawSerializer<byte[]> bytes = NatsRawSerializer<byte[]>.Default;
            return connection.RequestAsync(subject, payload, null, bytes, bytes, null, ReplyOptions, untilDenied);
        }
    }

    /// <summary>Sends a request about a stream or a consumer, and gives the settings in the reply.</summary>
    public async ValueTask<JsonObject> RequestSettingsAsync(
        string operation,
        JsonObject? request,
        CancellationToken token
    )
    {
        JsonObject reply = await RequestAsync(operation, request, token).ConfigureAwait(false);
        return SettingsIn(reply);
    }

    /// <summary>Gives the settings of a stream or a consumer, or null if it does not exist.</summary>
    public async ValueTask<JsonObject?> FindSettingsAsync(string operation, CancellationToken token) =>
        await FindInfoAsync(operation, token).ConfigureAwait(false) is { } info ? SettingsIn(info) : null;

    /// <summary>Gives the settings and the state of a stream or a consumer, or null if it does not exist.</summary>
    public async ValueTask<JsonObject?> FindInfoAsync(string operation, CancellationToken token)
    {
        try
        {
            return await RequestAsync(operation, request: null, token).ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsNotFound(exception))
        {
            return null;
        }
    }

    /// <summary>Gives a stored message, or null if the message or its stream does not exist.</summary>
    public async ValueTask<StoredMessage?> FindMessageAsync(
        string stream,
        StreamMsgGetRequest request,
        CancellationToken token
    )
    {
        try
        {
            string subject = SubjectOf($"STREAM.MSG.GET.{stream}");
            StreamMsgGetResponse response = await Context
                .JSRequestResponseAsync<StreamMsgGetRequest, StreamMsgGetResponse>(subject, request, token)
                .ConfigureAwait(false);
            return response.Message;
        }
        catch (NatsJSApiException exception) when (JetStreamErrors.IsNotFound(exception))
        {
            return null;
        }
    }
}
