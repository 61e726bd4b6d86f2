using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A way in that has no HTTP request, so that policies apply only if the application asks for that.</summary>
/// <param name="appliesPolicies">Whether the application calls <c>AddCallerAuthorization</c>.</param>
internal abstract class MessageEntrance(bool appliesPolicies) : Entrance
{
    public override bool AppliesPolicies => appliesPolicies;

    protected IServiceCollection AddServices(IServiceCollection services, ServerSetUp setUp)
    {
        services.AddSingleton(Visits).AddLogging().AddAuthorizationCore();
        if (appliesPolicies)
        {
            services.AddCallerAuthorization((headers, _) => new(Visitor.FindUser(headers)));
        }

        setUp.AddServices(services);
        return services;
    }
}
