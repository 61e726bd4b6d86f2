using System.Text.Json;
using FastEndpoints;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Benchmarks;

/// <summary>A Kestrel that serves the same routes from each candidate, below the candidate's name.</summary>
internal static class HttpSite
{
    public const string MinimalApi = "minimal-api";
    public const string WithKeyway = "keyway";
    public const string WithFastEndpoints = "fastendpoints";

    /// <summary>The first is the baseline.</summary>
    public static readonly string[] Candidates = [MinimalApi, WithKeyway, WithFastEndpoints];

    public static async Task<WebApplication> StartAsync(string[] candidates)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddSingleton<Quotes>().AddScoped<Notes>().AddMarket().AddNotebook();
        builder.Services.ConfigureHttpJsonOptions(json => UseGeneratedMetadata(json.SerializerOptions));
        if (candidates.Contains(WithFastEndpoints))
        {
            builder.Services.AddFastEndpoints(options =>
            {
                options.DisableAutoDiscovery = true;
                options.Assemblies = [typeof(HttpSite).Assembly];
            });
        }

        WebApplication app = builder.Build();
        foreach (string candidate in candidates)
        {
            Map(app, candidate);
        }

        await app.StartAsync();
        return app;
    }

    private static void Map(WebApplication app, string candidate)
    {
        switch (candidate)
        {
            case MinimalApi:
                MapByHand(app.MapGroup(MinimalApi), app.Services.GetRequiredService<Quotes>());
                break;
            case WithKeyway:
                app.MapSchema<Market>(WithKeyway);
                app.MapSchema<Notebook>(WithKeyway);
                break;
            default:
                // It takes over the application's JSON options, and so has the generated metadata too.
                app.MapFastEndpoints(config => config.Endpoints.RoutePrefix = WithFastEndpoints);
                break;
        }
    }

    private static void MapByHand(RouteGroupBuilder routes, Quotes quotes)
    {
        routes.MapPost("/get", (Inquiry inquiry) => quotes.Get(inquiry));
        routes.MapGet("/books/{book}/notes", (int book, string tag, int size, Notes notes) =>
            notes.List(new(book, tag, size))
        );
        routes.MapPut("/notes/{id}", (int id, NoteBody body, Notes notes) =>
            notes.Change(new(id, body.Title, body.Parts))
        );
        routes.MapGet("/files/{megabytes}", (int megabytes) => Results.Stream(Notes.Download(megabytes)));
    }

    private static void UseGeneratedMetadata(JsonSerializerOptions options)
    {
        options.TypeInfoResolverChain.Insert(0, QuoteJson.Default);
        options.TypeInfoResolverChain.Insert(0, NoteJson.Default);
    }
}
