using System.Net;
using CsCheck;
using KennelApi;
using LegacyApi;
using static KennelApi.KennelMessage;

namespace Keyway.Import.Tests;

/// <summary>What an imported client sends is what OpenAPI says, and an imported server reads it back.</summary>
public sealed class RequestTests : IAsyncLifetime
{
    private static readonly Colour Red = new() { R = 1, Name = "red" };
    private static readonly StylesAllRequest Least = new()
    {
        Simple = [1, 2],
        Label = Red,
        Matrix = [3, 4],
    };

    private readonly Mirror<Kennel> _kennel = new();

    public async ValueTask InitializeAsync() => await _kennel.StartAsync();

    public ValueTask DisposeAsync() => _kennel.DisposeAsync();

    [Fact]
    public async Task Each_style_is_spelled_as_OpenAPI_says()
    {
        await _kennel.SendAsync(
            new Styles.All(
                Least with
                {
                    Many = ["a,b", "c&d"],
                    Joined = ["a b", "c"],
                    Spaced = [5, 6],
                    Piped = Red,
                    Spread = Red,
                    Deep = new() { Colours = [Red], Open = true },
                    Json = new() { Open = false },
                    Either = 7,
                    XList = [8, 9],
                    XColour = Red,
                    Session = "a; b=c",
                    Seen = [1, 2],
                }
            )
        );
        Assert.Equal(
            [
                "/styles/1,2/.r=1.name=red/;matrix=3;matrix=4/",
                "many=a%2Cb",
                "many=c%26d",
                "joined=a%20b,c",
                "spaced=5%206",
                "piped=r%7C1%7Cname%7Cred",
                "r=1",
                "name=red",
                "deep%5Bcolours%5D%5B0%5D%5Br%5D=1",
                "deep%5Bcolours%5D%5B0%5D%5Bname%5D=red",
                "deep%5Bopen%5D=true",
                "json=%7B%22open%22%3Afalse%7D",
                "either=7",
            ],
            _kennel.Target.Split('?', '&')
        );
        Assert.Equal(
            ("8,9", "r=1,name=red", "session=a%3B%20b%3Dc; seen=1,2"),
            (_kennel.Headers["X-List"], _kennel.Headers["X-Colour"], _kennel.Headers["Cookie"])
        );
    }

    [Fact]
    public Task Any_text_in_any_style_arrives_as_it_was_or_is_refused_unsent() =>
        Gen.Select(Gen.String[Gen.Char["a7 ,|.;=&%/[]{\"+é\n"], 0, 4], Gen.Int[0, 9])
            .HoldsAsync(500, async pair =>
            {
                (string text, Colour colour) = (pair.Item1, new Colour { Name = pair.Item1 });
                await _kennel.SendAsync(new Styles.All(Least));
                string before = _kennel.Target;
                Exception? refusal = await Record.ExceptionAsync(() =>
                    _kennel.SendAsync(
                        pair.Item2 switch
                        {
                            0 => new Styles.All(Least with { Label = colour }),
                            1 => new Styles.All(Least with { Many = [text] }),
                            2 => new Styles.All(Least with { Joined = [text] }),
                            3 => new Styles.All(Least with { Piped = colour, Spread = colour }),
                            4 => new Styles.All(
                                Least with
                                {
                                    Deep = new() { Colours = [colour] },
                                    Json = new() { Colours = [colour] },
                                }
                            ),
                            5 => new Styles.All(Least with { XColour = colour, Many = ["x"] }),
                            6 => new Styles.All(Least with { Session = text }),
                            7 => new Forms.Plain(
                                new()
                                {
                                    Name = text,
                                    Tags = [text],
                                    Colour = colour,
                                    Filter = new() { Colours = [colour] },
                                }
                            ),
                            8 => new Forms.Photos(
                                new()
                                {
                                    Id = Guid.Empty,
                                    Body = new() { Cover = new([1], "a/b", "c"), Colour = colour },
                                }
                            ),
                            _ => new Styles.All(Least with { Joined = [text, text] }),
                        }
                    )
                );
                Assert.True(
                    refusal is null || (refusal is InvalidContentException && _kennel.Target == before),
                    refusal?.Message
                );
            });

    [Fact]
    public async Task In_a_patch_null_differs_from_absent()
    {
        await _kennel.SendAsync(
            new Owners.Change(
                new()
                {
                    Id = 1,
                    Body = new() { Nickname = null, Name = "a" },
                }
            )
        );
        Assert.Equal(
            ("""{"nickname":null,"name":"a"}""", "application/merge-patch+json"),
            (_kennel.Body, _kennel.Headers["Content-Type"])
        );
        OwnersChangeBody got = ((Owners.Change)_kennel.Received!).Content.Body;
        Assert.Equal((true, null, false), (got.Nickname.IsPresent, got.Nickname.Value, got.Age.IsPresent));
    }

    [Fact]
    public async Task A_template_may_have_two_parameters_in_one_segment()
    {
        _kennel.Answer = () => "thé";
        Assert.Equal(
            "thé",
            await _kennel.SendAsync(
                new Owners.Compare(
                    new()
                    {
                        Base = "main",
                        Head = "fork:a/b",
                        Sort = OwnersCompareSort.MinusId,
                    }
                )
            )
        );
        Assert.Equal("/compare/main...fork%3Aa%2Fb?sort=-id", _kennel.Target);
    }

    [Fact]
    public async Task A_body_that_is_optional_may_be_left_out()
    {
        await _kennel.SendAsync(new Owners.Remove(new() { Id = 1, Body = ["a"] }));
        Assert.Equal("""["a"]""", _kennel.Body);
        await _kennel.SendAsync(new Owners.Remove(new() { Id = 1 }));
        Assert.Equal(("", false), (_kennel.Body, _kennel.Headers.ContainsKey("Content-Type")));
    }

    [Fact]
    public async Task Forms_and_files_travel_as_browsers_send_them()
    {
        await _kennel.SendAsync(
            new Forms.Plain(
                new()
                {
                    Name = "a b",
                    Count = 2,
                    Tags = ["x", "y"],
                    Colour = new() { R = 1 },
                    Filter = new() { Open = true },
                }
            )
        );
        Assert.Equal("name=a%20b&count=2&tags=x&tags=y&colour=%7B%22r%22%3A1%7D&filter%5Bopen%5D=true", _kennel.Body);

        await _kennel.SendAsync(
            new Forms.Photos(
                new()
                {
                    Id = Guid.Empty,
                    Body = new()
                    {
                        Cover = new([0, 255], "image/gif", "thé.gif"),
                        More = [new([1], "image/png", "a")],
                        Public = true,
                        Colour = Red,
                    },
                }
            )
        );
        await _kennel.Client.SendAsync(
            Kennel.Forms.Photos,
            new()
            {
                Id = Guid.Empty,
                Body = new() { Cover = new("x"u8.ToArray(), FileName: "a\"\r\nX-Evil: 1") },
            }
        );
        Assert.Equal(
            [
                "Content-Type: image/jpeg",
                "Content-Disposition: form-data; name=\"cover\"; filename=\"a%22%0D%0AX-Evil: 1\"",
                "",
                "x",
            ],
            _kennel.Body.Split("\r\n")[1..5]
        );

        _kennel.Answer = () => new FileData([9, 200], "image/gif", "thé.gif");
        var file = (FileData)(await _kennel.SendAsync(new Forms.File(new([1, 255], "image/webp"))))!;
        Assert.Equal(("09C8", "image/gif", "thé.gif"), (Convert.ToHexString(file.Data), file.MediaType, file.FileName));
    }

    [Fact]
    public async Task OpenAPI_2_keeps_its_own_default_for_lists()
    {
        await using Mirror<Legacy> legacy = await new Mirror<Legacy>
        {
            Answer = () => new Thing { Id = 1, Note = null },
        }.StartAsync();
        await legacy.SendAsync(
            new LegacyMessage.Things.Upload(
                new()
                {
                    Id = 1,
                    Tags = ["a", "b"],
                    Each = [new("a"), new("b")],
                    Body = new() { Photo = new([1], "a/b", "c"), Sizes = [1, 2] },
                }
            )
        );
        Assert.Equal("/things/1?tags=a,b&each=a&each=b", legacy.Target);
        Assert.Contains("name=\"sizes\"\r\n\r\n1|2\r\n", legacy.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/forms/plain", "application/x-www-form-urlencoded", "count=1", 400, "name is missing")]
    [InlineData("/forms/plain", "application/x-www-form-urlencoded", "name=a&count=x", 400, "count is a string")]
    [InlineData("/forms/plain", "application/x-www-form-urlencoded", "name=a&colour={", 400, "cannot be read as JSON")]
    [InlineData(
        "/forms/plain",
        "application/x-www-form-urlencoded",
        "name=a&filter[colours][][r]=1&filter[colours]=2&unknown[a]=1",
        204,
        ""
    )]
    [InlineData("/forms/plain", "application/json", "{}", 415, "")]
    [InlineData(
        "/forms/00000000-0000-0000-0000-000000000000/photos",
        "multipart/form-data",
        "x",
        400,
        "no usable boundary"
    )]
    [InlineData(
        "/forms/00000000-0000-0000-0000-000000000000/photos",
        "multipart/form-data; boundary=b",
        "--b\r\n\r\nx",
        400,
        "cannot be read"
    )]
    public async Task A_bad_form_gets_its_cause(string path, string type, string body, int status, string cause)
    {
        using var content = new StringContent(body)
        {
            Headers = { ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse(type) },
        };
        using HttpResponseMessage response = await _kennel.Site.Client.PostAsync(path, content);
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(cause, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Accept-Language", HttpStatusCode.Forbidden)]
    [InlineData("X-Requested-With", HttpStatusCode.NoContent)]
    public async Task Another_sites_page_cannot_post_a_form_without_a_preflight(string header, HttpStatusCode expected)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/forms/plain")
        {
            Content = new FormUrlEncodedContent([new("name", "a")]),
            Headers = { { "Origin", "https://other.example" }, { header, "en" } },
        };
        Assert.Equal(expected, (await _kennel.Site.Client.SendAsync(request)).StatusCode);
    }
}
