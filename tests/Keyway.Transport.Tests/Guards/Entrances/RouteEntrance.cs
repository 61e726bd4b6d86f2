using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests.Guards;

/// <summary>The action's own HTTP route.</summary>
internal sealed class RouteEntrance : HttpEntrance
{
    protected override IEndpointConventionBuilder Map<TSchema>(WebApplication app) => app.MapSchema<TSchema>();

    protected override Task<string> SendAsync(RawCall call, Visitor visitor) =>
        PostAsync(call.Name.Replace('.', '/'), call.Content ?? "", visitor.Headers);
}
