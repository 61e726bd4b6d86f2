using KennelApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Keyway.Import.Tests;

/// <summary>Several statuses of success, and errors as a document declares them.</summary>
public sealed class ReplyTests
{
    private static readonly Pet Cat = new Cat { Name = "a" };

    public static TheoryData<int, string> Answers =>
        new()
        {
            { 200, """{"kind":"cat","name":"a"}""" },
            { 201, """{"id":1,"name":"b","partner_id":null}""" },
            { 204, "" },
            { 404, """{"reason":"full"}""" },
            { 409, "" },
            { 503, """{"reason":"asleep"}""" },
        };

    [Theory]
    [MemberData(nameof(Answers))]
    public async Task A_server_answers_as_the_document_says_and_the_client_gets_what_the_handler_gave(
        int status,
        string body
    )
    {
        object answer = status switch
        {
            200 => new PetsAddResult { Ok = Cat },
            201 => new PetsAddResult
            {
                Created = new()
                {
                    Id = 1,
                    Name = "b",
                    PartnerId = null,
                },
            },
            204 => new PetsAddResult { NoContent = true },
            404 => new FailureException<Trouble>("not_found", "No.", new() { Reason = "full" }),
            409 => new FailureException("conflict", "No."),
            _ => new FailureException<Trouble>("server_error", "No.", new() { Reason = "asleep" }) { Status = 503 },
        };
        await using Mirror<Kennel> kennel = await new Mirror<Kennel>
        {
            Answer = () => answer is Exception failure ? throw failure : answer,
        }.StartAsync();
        using HttpResponseMessage raw = await kennel.Site.Client.PostAsync(
            "/pets",
            Site.Json("""{"kind":"cat","name":"a"}""")
        );
        Assert.Equal((status, body), ((int)raw.StatusCode, await raw.Content.ReadAsStringAsync()));

        if (answer is FailureException thrown)
        {
            var caught = await Assert.ThrowsAnyAsync<FailureException>(async () =>
                await kennel.Client.SendAsync(Kennel.Pets.Add, Cat)
            );
            Assert.Equal(
                (thrown.Code, status, (thrown as FailureException<Trouble>)?.Details),
                (caught.Code, caught.Status, (caught as FailureException<Trouble>)?.Details)
            );
        }
        else
        {
            Assert.Equal(answer, await kennel.Client.SendAsync(Kennel.Pets.Add, Cat));
        }
    }

    [Fact]
    public async Task A_result_with_no_status_set_is_the_handlers_fault()
    {
        await using Mirror<Kennel> kennel = await new Mirror<Kennel>
        {
            Answer = () => new PetsAddResult(),
        }.StartAsync();
        await Assert.ThrowsAsync<RemoteException>(async () => await kennel.Client.SendAsync(Kennel.Pets.Add, Cat));
        Assert.Contains("exactly one of them set", kennel.Log.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        404,
        "application/json",
        """{"message":"Gone fishing"}""",
        typeof(FailureException),
        "It says: Gone fishing Its body is no Trouble"
    )]
    [InlineData(404, "text/html", "<p>", typeof(FailureException), "status 404")]
    [InlineData(502, "text/html", "<p>", typeof(TransportException), "status 502")]
    [InlineData(418, "application/json", "{}", typeof(TransportException), "status 418")]
    [InlineData(202, "application/json", "{}", typeof(TransportException), "status 202")]
    [InlineData(201, "application/json", "{", typeof(TransportException), "cannot be read")]
    public async Task A_reply_that_strays_from_the_document_is_named(
        int status,
        string type,
        string body,
        Type expected,
        string message
    )
    {
        await using Site site = await Site.StartAsync(
            _ => { },
            app =>
                app.Run(context =>
                {
                    (context.Response.StatusCode, context.Response.ContentType) = (status, type);
                    return context.Response.WriteAsync(body);
                })
        );
        Assert.Contains(
            message,
            (
                await Assert.ThrowsAsync(expected, async () =>
                    await site.Client.CreateDispatcher<Kennel>().SendAsync(Kennel.Pets.Add, Cat)
                )
            ).Message,
            StringComparison.Ordinal
        );
    }
}
