using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using DialectsApi;

namespace Keyway.Import.Tests;

// In this namespace, the bare name would mean the namespace Keyway.Shapes.
using Shapes = DialectsApi.Shapes;

/// <summary>Documents/Dialects.yaml, which has the habits of other people's generators.</summary>
public sealed partial class DialectTests
{
    [Theory]
    [InlineData("""{"outcome":{"id":1,"result":{"a":1,"b":2,"c":3}}}""", typeof(Good))]
    [InlineData("""{"payment":{"type":"refund"}}""", typeof(Refund))]
    [InlineData("""{"fallback":{"type":"gift"}}""", typeof(Refund))]
    [InlineData("""{"shark":{"kind":"saw","teeth":9}}""", typeof(Sawshark))]
    [InlineData("""{"shark":{"kind":"Shark","age":3}}""", typeof(SharkBase))]
    [InlineData("""{"port":8080,"meta":{"a":1}}""", typeof(long))]
    public void A_union_is_read_as_the_right_case_and_loses_nothing(string json, Type expected)
    {
        Shapes read = JsonSerializer.Deserialize<Shapes>(json)!;
        Assert.IsType(
            expected,
            new Union?[] { read.Outcome, read.Payment, read.Fallback, read.Shark, read.Port }
                .OfType<Union>()
                .Single()
                .Value
        );
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(json), JsonSerializer.SerializeToNode(read)));
    }

    [Fact]
    public void A_null_that_clears_a_field_picks_the_case_that_has_it() =>
        Assert.IsType<SetOwner>(JsonSerializer.Deserialize<Change>("""{"Owner":null}""")!.Value);

    [Fact]
    public void Names_and_values_are_those_of_the_document() =>
        Assert.Equal(
            (typeof(Vessel), "007", "1e3"),
            (typeof(Shapes).GetProperty("Boat")!.PropertyType, ValueModel._007.Value, ValueModel._1e3.Value)
        );

    [Fact]
    public async Task A_field_may_be_a_file_or_a_text_and_a_form_may_be_empty()
    {
        await using Mirror<Dialects> files = await new Mirror<Dialects>
        {
            Answer = () => new FilesPutResult { Ok = Guid.Empty },
        }.StartAsync();
        FilesPutBody[] bodies =
        [
            new(),
            new() { Source = "https://a.example", Notes = [new() { Value = JsonElement.Parse("1") }] },
            new() { Source = new FileData([1], "a/b", "c") },
        ];
        foreach (FilesPutBody body in bodies)
        {
            var result = (FilesPutResult)
                (
                    await files.SendAsync(
                        new DialectsMessage.Files.Put(
                            new()
                            {
                                Version = "1",
                                Name = "lib-1.2",
                                Ext = "jar",
                                Body = body,
                            }
                        )
                    )
                )!;
            Assert.Equal($"file-{Guid.Empty}", Dialects.Files.Put.GetFrom(result)!.Content.Id);
        }

        Assert.Contains("filename=\"c\"", files.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Numbers_with_names_are_an_enum_that_keeps_other_numbers()
    {
        await using Mirror<Dialects> levels = await new Mirror<Dialects> { Answer = () => Level.High }.StartAsync();
        var next = (Level)(await levels.SendAsync(new DialectsMessage.Levels.Next(new() { Level = (Level)77 })))!;
        Assert.Equal(new() { Level = Level.VeryLow, Label = "5" }, Dialects.Levels.Next.LowestFrom(next).Content);
        Assert.Equal(typeof(long?), typeof(Shapes).GetProperty("Rank")!.PropertyType);
    }

    [Fact]
    public void An_exports_root_actions_and_flags_come_back_as_such() =>
        Assert.Equal(
            ("grant", null, typeof(Rights), "Read, Write"),
            (
                Dialects.Grant.Name,
                Dialects.LevelsAction.Path,
                Dialects.Grant.ResultType,
                (Rights.Read | Rights.Write).ToString()
            )
        );

    [Fact]
    public void Beside_a_redirect_the_default_is_a_failure() =>
        Assert.Equal(
            (typeof(FileData), typeof(Shapes)),
            (
                Dialects.Files.Get.ResultType,
                Dialects.Files.Get.Failures.Single(failure => failure.Code == "error").DetailsType
            )
        );

    [Fact]
    public async Task Validation_looks_inside_unions_and_at_members_that_are_present()
    {
        Dispatcher<Desk> desk = new DeskHandlers().ToDispatcher(builder => builder.UseValidation());
        await desk.SendAsync(Desk.Apply, new Change(new SetLabel(default)));
        Assert.Equal(
            ["label"],
            (
                await Assert.ThrowsAsync<InvalidContentException>(async () =>
                    await desk.SendAsync(Desk.Apply, new Change(new SetLabel("far too long")))
                )
            )
                .Errors
                .Keys
        );
    }

    [Schema]
    public sealed partial class Desk;

    [Path<Desk>]
    public static class Changes
    {
        public static void Apply(Change change) => _ = change;
    }

    public sealed record SetLabel([MaxLength(3)] Optional<string?> Label);

    public sealed record SetOwner(Optional<string?> Owner);

    [JsonConverter(typeof(UnionJsonConverter<Change>))]
    public sealed record Change : Union
    {
        public Change(SetLabel value)
            : base(value) { }

        public Change(SetOwner value)
            : base(value) { }
    }
}
