using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A JSON-RPC request in the body of a POST.</summary>
internal sealed class JsonRpcPostEntrance : HttpEntrance
{
    protected override IEndpointConventionBuilder Map<TSchema>(WebApplication app) => app.MapJsonRpc<TSchema>("/rpc");

    protected override Task<string> SendAsync(RawCall call, Visitor visitor) =>
        PostAsync("/rpc", call.ToJsonRpc(), visitor.Headers);
}
