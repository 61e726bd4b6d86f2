using System.Collections.Concurrent;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Http.Timeouts;
using Microsoft.AspNetCore.RateLimiting;

namespace Keyway.Transport.Tests.Habits;

/// <summary>Handlers that are written as for a minimal API.</summary>
[Schema]
public sealed partial class Cafe;

public sealed record Cup(string Drink);

/// <summary>The names of the handlers that have run.</summary>
public sealed class Tab : ConcurrentQueue<string>;

[Path<Cafe>]
public sealed class Counter(IHttpContextAccessor accessor, Tab tab)
{
    private HttpResponse Response => accessor.HttpContext!.Response;

    public IResult Deny()
    {
        tab.Enqueue(nameof(Deny));
        return Results.Unauthorized();
    }

    public async Task<Results<Ok<Cup>, NotFound>> Find(int id)
    {
        await Task.Yield();
        return id == 1 ? TypedResults.Ok(new Cup("tea")) : TypedResults.NotFound();
    }

    public Created<Cup> Brew() => TypedResults.Created("/cups/1", new Cup("tea"));

    public object Either(int id) => id == 1 ? new Cup("tea") : Results.Conflict(new Cup("cold"));

    public RedirectHttpResult Leave() => TypedResults.Redirect("/door");

    public FileContentHttpResult Menu() => TypedResults.File("tea"u8.ToArray(), "text/csv", "menu.csv");

    public IResult Nothing() => null!;

    public IResult Spill() => new Spilling();

    public IAsyncEnumerable<object> Parade() => new object[] { Results.Unauthorized() }.ToAsyncEnumerable();

    public Cup Mark(int status)
    {
        Response.StatusCode = status;
        return new Cup("tea");
    }

    public void MarkOnly(int status) => Response.StatusCode = status;

    [Http("POST", "/markText", Produces = "text/plain")]
    public string MarkText(int status)
    {
        Response.StatusCode = status;
        return "tea";
    }

    public IAsyncEnumerable<int> MarkStream(int status)
    {
        Response.StatusCode = status;
        return AsyncEnumerable.Range(1, 2);
    }

    [Http("POST", "/upsert", Status = 201)]
    public Cup Upsert(bool isNew) => isNew ? new Cup("tea") : Mark(StatusCodes.Status200OK);

    public void Redirect() => Response.Redirect("/door");

    public Task Write() => Response.WriteAsync("by hand");

    public async Task WriteAndCrash()
    {
        await Response.WriteAsync("half");
        throw new InvalidOperationException("The pot broke.");
    }

    [Failure("unchanged", Status = 304)]
    public Cup Unchanged()
    {
        Response.Headers.ETag = "\"1\"";
        throw new FailureException("unchanged", "The cup is as it was.");
    }

    [Failure("no_ticket", Status = 401)]
    public void NoTicket() => throw new FailureException("no_ticket", "Show a ticket.");

    public void Refuse() => throw new RefusedException(RefusalReason.Unauthenticated, "Who are you?");

    [Authorize(AuthenticationSchemes = "staff")]
    [AllowAnonymous]
    public void RefuseStaff() => Refuse();

    public Cup Crash()
    {
        Response.Cookies.Append("session", "half");
        Response.Headers.CacheControl = "public,max-age=600";
        Response.Headers.ETag = "\"1\"";
        Response.Redirect("/door");
        throw new InvalidOperationException("The pot broke.");
    }

    public Cup Lose() => throw new KeyNotFoundException("No such cup.");

    [RequestTimeout(50)]
    public Task Steep(CancellationToken cancellation) => Task.Delay(Timeout.Infinite, cancellation);

    [RequestTimeout("polite")]
    public Task SteepPolitely(CancellationToken cancellation) => Steep(cancellation);

    [EnableRateLimiting("once")]
    public void Rare() => tab.Enqueue(nameof(Rare));

    private sealed class Spilling : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext) => throw new InvalidOperationException("The cup tipped.");
    }
}
