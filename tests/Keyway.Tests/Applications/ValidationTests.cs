using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Keyway.Tests;

public sealed class ValidationTests
{
    private static readonly Stay Good = new("Room 1", 1, 2, [new(30)]);

    private readonly Dispatcher<Hotel> _hotel = new HotelHandlers().ToDispatcher(hotel => hotel.UseValidation());

    [Fact]
    public async Task Valid_content_reaches_the_handler() => Assert.Equal(1, await _hotel.SendAsync(Hotel.Book, Good));

    [Fact]
    public async Task Faults_come_by_field_under_their_JSON_names()
    {
        Stay stay = Good with
        {
            RoomName = "",
            Guests = [new(30), new(-1) { Email = "no" }],
            ByRole = new() { ["host"] = new Child(40, "") },
        };
        InvalidContentException error = await Refused(new HotelMessage.Book(stay));
        Assert.Equal(["roomName", "guests[1].age", "guests[1].mail", "byRole.host.school"], error.Errors.Keys);
        Assert.Equal(["The Room field is required."], error.Errors["roomName"]);
        Assert.StartsWith(
            "The content of book is not valid. roomName: The Room field is required.",
            error.Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Rules_about_the_whole_run_once_the_members_are_valid()
    {
        Assert.Equal(["lastDay"], (await Refused(new HotelMessage.Book(Good with { LastDay = 0 }))).Errors.Keys);
        Assert.Equal(
            ["roomName"],
            (await Refused(new HotelMessage.Book(Good with { LastDay = 0, RoomName = "x" }))).Errors.Keys
        );
    }

    [Fact]
    public async Task A_parameters_own_attributes_count() =>
        Assert.Equal(
            ["The field floor must be between 1 and 9."],
            (await Refused(new HotelMessage.Lift(10))).Errors[""]
        );

    [Fact]
    public async Task Rules_of_a_struct_and_of_a_base_record_count() =>
        Assert.Equal(["beds.count", "floor"], (await Refused(new HotelMessage.Upgrade(new(10, new(0))))).Errors.Keys);

    [Fact]
    public async Task A_flood_of_faults_is_cut_short() =>
        Assert.Equal(
            200,
            (
                await Refused(
                    new HotelMessage.Book(
                        Good with
                        {
                            Guests = [.. Enumerable.Range(0, 5000).Select(_ => new Guest(-1))],
                        }
                    )
                )
            )
                .Errors
                .Count
        );

    [Fact]
    public async Task A_cycle_ends()
    {
        var guest = new Guest(-1);
        guest.Partner = new Guest(1) { Partner = guest };
        Assert.Equal(
            ["guests[0].age"],
            (await Refused(new HotelMessage.Book(Good with { Guests = [guest] }))).Errors.Keys
        );
    }

    [Fact]
    public async Task Content_that_can_have_no_rules_is_not_walked()
    {
        int[] numbers = [1, 2];
        await _hotel.SendAsync(Hotel.Plain, numbers);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ValueTask<int> result = _hotel.SendAsync(Hotel.Plain, numbers);
        Assert.Equal((0, 2), (GC.GetAllocatedBytesForCurrentThread() - before, await result));
    }

    [Fact]
    public async Task Null_is_refused_unless_the_content_is_nullable()
    {
        Assert.Equal(["The value is null."], (await Refused(new HotelMessage.Book(null!))).Errors[""]);
        Assert.Equal(["The value is null."], (await Refused(new HotelMessage.Plain(null!))).Errors[""]);
        Assert.Equal(["Give a name."], (await Refused(new HotelMessage.Page(null!))).Errors[""]);
        Assert.False(await _hotel.SendAsync(Hotel.Greet, null));
    }

    [Fact]
    public void Bad_JSON_has_errors_by_field_too() =>
        Assert.Equal(
            ["The value is a string (expected int)."],
            Assert
                .IsType<InvalidContentException>(
                    new MessageSerializer<Hotel>()
                        .Read("""{"name":"book","content":{"guests":[{"age":"x"}]}}""")
                        .Invalid
                )
                .Errors["guests[0].age"]
        );

    private Task<InvalidContentException> Refused(Message<Hotel> message) =>
        Assert.ThrowsAsync<InvalidContentException>(async () => await _hotel.SendAsync(message));
}

[Schema]
public sealed partial class Hotel;

public sealed record Stay(
    [Required, MinLength(2), Display(Name = "Room")] string RoomName,
    int FirstDay,
    int LastDay,
    List<Guest> Guests,
    Dictionary<string, Guest>? ByRole = null
) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        LastDay < FirstDay ? [new("The stay ends before it starts.", [nameof(LastDay)])] : [];
}

public class Guest([Range(0, 120)] int age)
{
    public int Age => age;

    [EmailAddress]
    [JsonPropertyName("mail")]
    public string? Email { get; init; }

    public Guest? Partner { get; set; }
}

public sealed class Child(int age, [Required] string school) : Guest(age)
{
    public string School => school;
}

public readonly record struct Beds([Range(1, 4)] int Count);

public abstract record Room([Range(1, 9)] int Floor);

public sealed record Suite(int Floor, Beds Beds) : Room(Floor);

[Path<Hotel>]
public static class Reception
{
    public static int Upgrade(Suite suite) => suite.Floor;

    public static int Book(Stay stay) => stay.Guests.Count;

    public static int Lift([Range(1, 9)] int floor) => floor;

    public static int Page([Required(ErrorMessage = "Give a name.")] string name) => name.Length;

    public static bool Greet(Guest? guest) => guest is not null;

    public static int Plain(int[] numbers) => numbers.Length;
}
