using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Habits;

/// <summary>What a caller and the log get when a handler throws something unexpected.</summary>
public sealed class CrashReplyTests : CafeTest
{
    private const string CrashEntry = "Error: The handler of crash failed. The pot broke.";

    [Theory]
    [InlineData("/crash", "")]
    [InlineData("/hook", """{"name":"crash"}""")]
    public async Task The_headers_are_those_of_a_minimal_API_behind_UseExceptionHandler(string path, string body)
    {
        await StartAsync(services => services.AddProblemDetails(), app => app.UseExceptionHandler());
        Answer answer = await PostAsync(path, body);
        Assert.Equal([CrashEntry], Errors);

        Answer plain = await PostAsync("/plain/crash");
        Assert.Equal((plain with { Body = "" }).ToString(), (answer with { Body = "" }).ToString());
        Assert.DoesNotContain("Set-Cookie", answer.Headers);
    }

    [Fact]
    public async Task With_no_set_up_the_problem_has_a_trace_id_and_tells_nothing()
    {
        await StartAsync();
        Answer answer = await PostAsync("/crash");
        string traceId = (string)JsonNode.Parse(answer.Body)!["traceId"]!;
        Assert.Matches("^00-[0-9a-f]{32}-", traceId);
        Assert.Equal(
            $$"""{"title":"Internal Server Error","status":500,"detail":"The handler failed unexpectedly.","kind":"unexpected","traceId":"{{traceId}}"}""",
            answer.Body
        );
        Assert.DoesNotContain("Set-Cookie", answer.Headers);
        Assert.Equal([CrashEntry], Errors);
    }

    [Fact]
    public async Task An_exception_handler_that_makes_a_404_answers_as_for_a_minimal_API_and_nothing_is_logged()
    {
        await StartWithHandlersAsync(Passes, AnswersWith(404));
        await AssertAsPlainAsync(404, "/lose");
        Assert.Empty(Errors);
    }

    [Fact]
    public async Task A_crash_that_an_exception_handler_answers_with_a_500_is_logged_once()
    {
        await StartWithHandlersAsync(AnswersWith(500));
        Assert.Equal("The pot broke.", (await PostAsync("/crash")).Body);
        Assert.Equal([CrashEntry], Errors);
    }

    [Fact]
    public async Task A_crash_that_no_exception_handler_takes_reaches_the_client_and_is_logged_once()
    {
        await StartWithHandlersAsync(Passes);
        await Assert.ThrowsAsync<RemoteException>(async () => await Client.SendAsync(Cafe.Crash));
        Assert.Equal([CrashEntry], Errors);
    }

    [Fact]
    public async Task An_exception_handler_that_throws_hides_nothing()
    {
        await StartWithHandlersAsync((_, _) => throw new InvalidOperationException("So did the mop."));
        await Assert.ThrowsAsync<RemoteException>(async () => await Client.SendAsync(Cafe.Crash));
        Assert.Matches($"IExceptionHandler failed.*So did the mop.\n{CrashEntry}", string.Join('\n', Errors));
    }

    [Fact]
    public async Task A_deliberate_failure_is_not_offered_to_exception_handlers()
    {
        await StartWithHandlersAsync(AnswersWith(500));
        await Assert.ThrowsAsync<FailureException>(async () => await Client.SendAsync(Cafe.NoTicket));
    }

    [Fact]
    public async Task The_exception_handler_options_choose_the_status_and_the_logging()
    {
        await StartAsync(services =>
        {
            services.AddSingleton<IExceptionHandler>(new Handler((_, error) => new(error is KeyNotFoundException)));
            services.Configure<ExceptionHandlerOptions>(options =>
            {
                options.StatusCodeSelector = _ => 502;
                options.SuppressDiagnosticsCallback = _ => true;
            });
        });
        Assert.Equal(502, (await PostAsync("/lose")).Status);
        Assert.Empty(Errors);
    }

    [Fact]
    public async Task A_crash_after_the_response_has_started_breaks_the_response()
    {
        await StartAsync();
        await Assert.ThrowsAsync<HttpRequestException>(() => PostAsync("/writeAndCrash"));
        Assert.Contains("The pot broke.", Assert.Single(Errors), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/crash", "*/*", "InvalidOperationException")]
    [InlineData("/crash", "image/png", "InvalidOperationException")]
    [InlineData("/noTicket", "*/*", null)]
    [InlineData("/find", "*/*", null)]
    public async Task Every_problem_is_customized(string path, string accept, string? exception)
    {
        await StartCustomizingAsync(context =>
        {
            context.ProblemDetails.Instance = context.HttpContext.Request.Path;
            context.ProblemDetails.Extensions["cup"] = new Cup("tea");
            context.ProblemDetails.Extensions["exception"] = context.Exception?.GetType().Name;
        });
        JsonNode problem = JsonNode.Parse((await PostAsync(path, accept: accept)).Body)!;
        Assert.Equal(path, (string?)problem["instance"]);
        Assert.Equal("tea", (string?)problem["cup"]?["drink"]);
        Assert.Equal(exception, (string?)problem["exception"]);
        Assert.NotEmpty((string)problem["traceId"]!);
    }

    [Fact]
    public async Task Customizing_cannot_change_which_exception_the_client_gets()
    {
        await StartCustomizingAsync(context =>
            context.ProblemDetails = new() { Extensions = { ["kind"] = "ours", ["code"] = 7 } }
        );
        var failure = await Assert.ThrowsAsync<FailureException>(async () => await Client.SendAsync(Cafe.NoTicket));
        Assert.Equal("no_ticket", failure.Code);
    }

    [Fact]
    public async Task A_customization_that_cannot_be_written_is_logged_and_left_out()
    {
        await StartCustomizingAsync(context => context.ProblemDetails.Extensions["type of"] = typeof(Cup));
        await Assert.ThrowsAsync<FailureException>(async () => await Client.SendAsync(Cafe.NoTicket));
        Assert.Contains("CustomizeProblemDetails failed", Assert.Single(Errors), StringComparison.Ordinal);
    }

    private static ValueTask<bool> Passes(HttpContext context, Exception exception) => new(false);

    private static Func<HttpContext, Exception, ValueTask<bool>> AnswersWith(int status) =>
        async (context, _) =>
        {
            context.Response.StatusCode = status;
            await context.Response.WriteAsync(context.Features.Get<IExceptionHandlerFeature>()!.Error.Message);
            return true;
        };

    private Task StartCustomizingAsync(Action<ProblemDetailsContext> customize) =>
        StartAsync(services => services.AddProblemDetails(options => options.CustomizeProblemDetails = customize));

    private Task StartWithHandlersAsync(params Func<HttpContext, Exception, ValueTask<bool>>[] handlers) =>
        StartAsync(
            services =>
            {
                services.AddProblemDetails();
                Array.ForEach(handlers, handle => services.AddSingleton<IExceptionHandler>(new Handler(handle)));
            },
            app => app.UseExceptionHandler()
        );

    private sealed class Handler(Func<HttpContext, Exception, ValueTask<bool>> handle) : IExceptionHandler
    {
        public ValueTask<bool> TryHandleAsync(
            HttpContext httpContext,
            Exception exception,
            CancellationToken cancellationToken
        ) => handle(httpContext, exception);
    }
}
