using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A way in on Kestrel, where ASP.NET Core's authentication finds the user.</summary>
internal abstract class HttpEntrance : Entrance
{
    private Site? _site;

    protected Site Site => _site!;

    public override async Task OpenAsync<TSchema>(ServerSetUp setUp)
    {
        _site = await Site.StartAsync(AddServices, MapEndpoints);

        void AddServices(IServiceCollection services)
        {
            services
                .AddSingleton(Visits)
                .AddAuthorization()
                .AddAuthentication(Visitor.DefaultScheme)
                .AddScheme<AuthenticationSchemeOptions, RoleHeader>(Visitor.DefaultScheme, configureOptions: null)
                .AddScheme<AuthenticationSchemeOptions, RoleHeader>(Visitor.BadgeScheme, configureOptions: null);
            setUp.AddServices(services);
        }

        void MapEndpoints(WebApplication app)
        {
            IEndpointConventionBuilder mapping = Map<TSchema>(app);
            setUp.AddConventions?.Invoke(mapping);
            setUp.MapOthers?.Invoke(app);
        }
    }

    public override ValueTask DisposeAsync() => _site?.DisposeAsync() ?? default;

    protected abstract IEndpointConventionBuilder Map<TSchema>(WebApplication app)
        where TSchema : ISchema<TSchema>;

    /// <summary>Gives the response's status and body.</summary>
    protected async Task<string> PostAsync(string path, string json, IEnumerable<KeyValuePair<string, string>> headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = Site.Json(json) };
        foreach (var (name, value) in headers)
        {
            request.Headers.Add(name, value);
        }

        using HttpResponseMessage response = await Site.Client.SendAsync(request);
        string body = await response.Content.ReadAsStringAsync();
        return $"{response.StatusCode} {body}";
    }
}
