using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Habits;

/// <summary>The statuses that a handler or ASP.NET Core's middleware chooses.</summary>
public sealed class StatusTests : CafeTest
{
    [Theory]
    [InlineData(202, "/mark", "202")]
    [InlineData(404, "/mark", "404")]
    [InlineData(202, "/markOnly", "202")]
    [InlineData(302, "/redirect", "")]
    [InlineData(200, "/write", "")]
    [InlineData(504, "/steep", "")]
    [InlineData(408, "/steepPolitely", "")]
    public async Task The_status_is_that_of_a_minimal_API(int status, string path, string body)
    {
        await StartAsync();
        await AssertAsPlainAsync(status, path, body);
        Assert.Empty(Errors);
    }

    [Theory]
    [InlineData(201, "/upsert", "true")]
    [InlineData(200, "/upsert", "false")]
    [InlineData(202, "/markText", "202")]
    [InlineData(202, "/hook", """{"name":"mark","content":202}""")]
    [InlineData(200, "/rpc", """{"jsonrpc":"2.0","id":1,"method":"mark","params":[304]}""")]
    public async Task A_handler_overrides_the_declared_status_except_over_JSON_RPC(int status, string path, string body)
    {
        await StartAsync();
        Answer answer = await PostAsync(path, body);
        Assert.Equal(status, answer.Status);
        Assert.Contains("tea", answer.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(304, "/unchanged", "")]
    [InlineData(304, "/mark", "304")]
    [InlineData(204, "/mark", "204")]
    [InlineData(304, "/markText", "304")]
    [InlineData(204, "/markStream", "204")]
    public async Task A_status_that_allows_no_body_gets_none(int status, string path, string body)
    {
        await StartAsync();
        Answer answer = await PostAsync(path, body);
        Assert.Equal((status, ""), (answer.Status, answer.Body));
        Assert.DoesNotContain("Content-Type", answer.Headers);
        Assert.Empty(Errors);
    }

    [Fact]
    public async Task A_failure_with_status_304_keeps_its_headers_and_reaches_the_client()
    {
        await StartAsync();
        Assert.Equal("\"1\"", (await PostAsync("/unchanged")).Headers["ETag"]);
        var failure = await Assert.ThrowsAsync<FailureException>(async () => await Client.SendAsync(Cafe.Unchanged));
        Assert.Equal("unchanged", failure.Code);
    }

    [Fact]
    public async Task The_client_reports_a_request_timeout_as_a_timeout()
    {
        await StartAsync();
        var error = await Assert.ThrowsAsync<TransportException>(async () => await Client.SendAsync(Cafe.Steep));
        Assert.Equal((TransportFault.Timeout, 504), (error.Fault, error.Status));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_client_reads_the_rate_limiter_as_busy(bool usesStatusCodePages)
    {
        await StartAsync(
            services => services.AddProblemDetails(),
            usesStatusCodePages ? app => app.UseStatusCodePages() : null
        );
        await Client.SendAsync(Cafe.Rare);
        var refused = await Assert.ThrowsAsync<RefusedException>(async () => await Client.SendAsync(Cafe.Rare));
        Assert.Equal(RefusalReason.Busy, refused.Reason);
        Assert.Contains("status 503", refused.Message, StringComparison.Ordinal);
    }
}
