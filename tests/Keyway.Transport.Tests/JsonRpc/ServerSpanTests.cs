using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>A listener changes every call in the process, so this runs alone.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(ServerSpanTests))]
public sealed class ServerSpanTests
{
    [Theory]
    [InlineData("accounts.get", "[1]", "not_found")]
    [InlineData("accounts.get", "[true]", "invalid_content")]
    [InlineData("accounts.crash", "[]", "System.InvalidOperationException")]
    public async Task A_server_span_names_the_error_as_the_other_spans_do(string action, string content, string error)
    {
        ConcurrentQueue<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Keyway",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        await using Site site = await Site.StartAsync(
            services => services.AddSingleton<Witness>().AddScoped<Ledger>().AddBank(),
            app => app.MapJsonRpc<Bank>("/")
        );
        (await site.Client.PostAsync("/", Site.Json(RawPeer.Request(1, action, content)))).Dispose();
        Activity server = Assert.Single(spans, span => span.Kind == ActivityKind.Server);
        Assert.Equal((error, "Bank"), (server.GetTagItem("error.type"), server.GetTagItem("keyway.schema")));
    }
}
