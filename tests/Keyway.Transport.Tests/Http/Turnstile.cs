using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Http.Timeouts;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.RateLimiting;

namespace Keyway.Transport.Tests;

/// <summary>An action under each of ASP.NET Core's limits.</summary>
[Schema]
public sealed partial class Turnstile;

[Path<Turnstile>]
public static class TurnstileActions
{
    [EnableRateLimiting("once")]
    public static string Rare() => "ran";

    [RequestSizeLimit(200)]
    public static string Small(string text) => "ran";

    [RequestTimeout(50)]
    public static Task Brief(CancellationToken cancellation) => Task.Delay(Timeout.Infinite, cancellation);
}

/// <summary>Limits on a whole schema and a whole path, and the ways in which an action is exempt from them.</summary>
[Schema]
[EnableRateLimiting("once")]
public sealed partial class Tollgate;

[Path<Tollgate>("lane")]
[Tiny]
[RequestTimeout("short")]
public static class Lane
{
    public static void First() { }

    public static void Second() { }

    [RequestTimeout(Timeout.Infinite)]
    [RequestSizeLimit(long.MaxValue)]
    public static void Roomy() { }

    [DisableRateLimiting]
    [DisableRequestSizeLimit]
    [DisableRequestTimeout]
    public static void Exempt() { }

    [InProcess]
    public static void Hidden() { }

    public static IAsyncEnumerable<int> Watch() => AsyncEnumerable.Empty<int>();
}

[AttributeUsage(AttributeTargets.Class)]
public sealed class TinyAttribute : Attribute, IRequestSizeLimitMetadata
{
    public long? MaxRequestBodySize => 8;
}
