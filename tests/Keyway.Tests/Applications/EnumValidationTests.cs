using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Keyway.Tests;

/// <summary>Validation holds a call in process to the enums that reading JSON holds a remote one to.</summary>
public sealed class EnumValidationTests
{
    private const Meal Stray = (Meal)9;

    private static readonly Tray Good = new(Meal.Lunch);

    private readonly Dispatcher<Canteen> _canteen = new CanteenHandlers().ToDispatcher(canteen =>
        canteen.UseValidation()
    );

    [Fact]
    public async Task An_enum_as_the_content_must_be_a_member()
    {
        Assert.Equal(Meal.Lunch, await _canteen.SendAsync(Canteen.Ring, Meal.Lunch));
        Assert.Equal(
            ["The value is not one of 1 for Lunch, 2 for Dinner."],
            (await Refused(new CanteenMessage.Ring(0))).Errors[""]
        );
    }

    [Fact]
    public async Task Each_stray_value_is_named_by_its_field()
    {
        Tray tray = new(0)
        {
            Spare = Stray,
            Maybe = 0,
            Patch = Stray,
            Week = [Meal.Lunch, Stray],
            Swaps = new() { [Stray] = Meal.Lunch, [Meal.Lunch] = Stray },
            Below = new(Stray),
            Side = new(Stray),
            Set = [0],
        };
        Assert.Equal(
            [
                "meal",
                "spare",
                "maybe",
                "patch",
                "week[1]",
                "swaps.9",
                "swaps.Lunch",
                "below.meal",
                "side.meal",
                "set[0]",
            ],
            (await Refused(new CanteenMessage.Serve(tray))).Errors.Keys
        );
    }

    [Fact]
    public async Task What_reading_JSON_accepts_passes()
    {
        Assert.Equal(
            Meal.Lunch,
            await _canteen.SendAsync(
                Canteen.Serve,
                Good with
                {
                    Any = Stray,
                    Extras = (Extras)64,
                    Raw = new[] { Meal.Lunch },
                }
            )
        );
        Assert.Equal(
            Meal.Lunch,
            await _canteen.SendAsync(
                new MessageSerializer<Canteen>().Read("""{"name":"serve","content":{"meal":1}}""").GetMessage()
            )
        );
    }

    [Fact]
    public async Task An_attribute_that_refuses_the_value_speaks_alone() =>
        Assert.Equal(
            ["Pick a meal."],
            (await Refused(new CanteenMessage.Serve(Good with { Picked = Stray }))).Errors["picked"]
        );

    [Fact]
    public async Task A_sequence_that_runs_once_reaches_the_handler_whole()
    {
        Queue<Meal> queue = new([Meal.Lunch, Meal.Dinner]);
        Assert.Equal(2, await _canteen.SendAsync(Canteen.Count, Drain()));

        IEnumerable<Meal> Drain()
        {
            while (queue.TryDequeue(out Meal meal))
            {
                yield return meal;
            }
        }
    }

    [Fact]
    public async Task Enums_alone_put_no_limit_on_depth() =>
        Assert.Equal(
            Meal.Lunch,
            await _canteen.SendAsync(
                Canteen.First,
                Enumerable.Range(0, 200).Aggregate(new Course(Meal.Lunch, null), (next, _) => new(Meal.Lunch, next))
            )
        );

    [Fact]
    public async Task Lenient_settings_let_any_value_through() =>
        Assert.Equal(
            Stray,
            await new CanteenHandlers()
                .ToDispatcher(canteen => canteen.UseValidation(new() { Lenient = true }))
                .SendAsync(Canteen.Serve, new Tray(Stray))
        );

    private Task<InvalidContentException> Refused(Message<Canteen> message) =>
        Assert.ThrowsAsync<InvalidContentException>(async () => await _canteen.SendAsync(message));
}

[Schema]
public sealed partial class Canteen;

public enum Meal
{
    Lunch = 1,
    Dinner = 2,
}

[Flags]
public enum Extras
{
    None = 0,
    Bread = 1,
}

public readonly record struct Portion(Meal Meal);

public sealed record Course(Meal Meal, Course? Next);

public sealed record Tray(Meal Meal)
{
    public Meal Spare { get; init; }

    public Meal? Maybe { get; init; }

    public Optional<Meal> Patch { get; init; }

    public ImmutableArray<Meal> Week { get; init; }

    public Dictionary<Meal, Meal>? Swaps { get; init; }

    public Tray? Below { get; init; }

    public Portion Side { get; init; }

    public HashSet<Meal>? Set { get; init; }

    [JsonConverter(typeof(JsonNumberEnumConverter<Meal>))]
    public Meal Any { get; init; }

    public Extras Extras { get; init; }

    public ReadOnlyMemory<Meal> Raw { get; init; }

    [EnumDataType(typeof(Meal), ErrorMessage = "Pick a meal.")]
    public Meal? Picked { get; init; }

    public Meal Computed => Meal + 10;
}

[Path<Canteen>]
public static class Hatch
{
    public static Meal Ring(Meal meal) => meal;

    public static int Count(IEnumerable<Meal> meals) => meals.Count();

    public static Meal First(Course course) => course.Meal;

    public static Meal Serve(Tray tray) => tray.Meal;
}
