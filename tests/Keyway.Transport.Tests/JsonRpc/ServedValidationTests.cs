using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Behind a transport, validation leaves enums to the reading, which knows what the caller sent.</summary>
public sealed class ServedValidationTests
{
    [Theory]
    [InlineData("""{"hour":1}""", false, "\"result\":-1")]
    [InlineData("""{"hour":1,"day":9}""", false, "is not one of")]
    [InlineData("""{"hour":1,"day":9}""", true, "\"result\":9")]
    [InlineData("""{"hour":99}""", false, "must be between 0 and 23")]
    public async Task Only_what_the_caller_sent_is_judged(string content, bool isLenient, string reply)
    {
        Dispatcher<Diary> diary = new DiaryHandlers { Slots = new() }.ToDispatcher(diary => diary.UseValidation());
        await using Site site = await Site.StartAsync(
            services => services.AddSingleton(diary),
            app => app.MapJsonRpc<Diary>("/", new() { Json = new() { Lenient = isLenient } })
        );
        using HttpResponseMessage response = await site.Client.PostAsync(
            "/",
            Site.Json(RawPeer.Request(1, "book", content))
        );
        Assert.Contains(reply, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }
}

[Schema]
public sealed partial class Diary;

public sealed record Slot([Range(0, 23)] int Hour, DayOfWeek Day = (DayOfWeek)(-1));

[Path<Diary>]
public sealed class Slots
{
    public int Book(Slot slot) => (int)slot.Day;
}
