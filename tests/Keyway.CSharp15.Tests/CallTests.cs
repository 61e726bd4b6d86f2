using System.Text;
using Keyway.Transports;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.CSharp15.Tests;

public sealed class CallTests
{
    [Fact]
    public async Task Unions_and_closed_classes_travel_over_HTTP_in_both_directions()
    {
        await using Site site = await Site.StartAsync(
            services => services.AddFarm().AddAuthorization().AddAuthentication().AddBearerToken(),
            app => app.MapSchema<Farm>("/")
        );
        Dispatcher<Farm> farm = site.Client.CreateDispatcher<Farm>();

        Assert.Equal(new Cat("Tom"), (await farm.SendAsync(Farm.Pet, new Cat("Tom"))).Value);
        Assert.Equal(new Rhombus(2), await farm.SendAsync(Farm.Figure, new Rhombus(2)));
        Assert.Equal(7, (await farm.SendAsync(Farm.Find, 7)).Value);
        Assert.Equal("\"rex\"", await site.Client.GetStringAsync("/animals/rex"));
        await Assert.ThrowsAsync<RemoteException>(async () => await farm.SendAsync(Farm.Nobody));
    }

    [Fact]
    public async Task Validation_looks_inside_the_case()
    {
        await using ServiceProvider services = new ServiceCollection()
            .AddFarm(farm => farm.UseValidation())
            .BuildServiceProvider();
        var farm = services.GetRequiredService<Dispatcher<Farm>>();
        Yard yard = new()
        {
            Pets = ["stray", new Cat("T"), new Dog("Rex", (DayOfWeek)9)],
            Animal = (Pet)new Cat("T"),
            Found = new Circle(0),
        };

        var ofContent = await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await farm.SendAsync(Farm.Pet, new Cat("T"))
        );
        var ofParts = await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await farm.SendAsync(Farm.Yard, yard)
        );

        Assert.Equal(["name"], ofContent.Errors.Keys);
        Assert.Equal(["animal.name", "found.radius", "pets[1].name", "pets[2].bath"], ofParts.Errors.Keys.Order());
    }

    [Theory]
    [InlineData("""{"name":"nobody"}""", "\"it is a message\"")]
    [InlineData("""{"name":"sell"}""", "The content carries a message of sell.")]
    public async Task A_message_in_a_union_passes_the_gate(string carried, string reply) =>
        Assert.Contains(reply, await ServeAsync(new FarmHandlers().ToDispatcher(), "run", carried));

    [Theory]
    [InlineData("unlock", """{"name":"Tom"}""")]
    [InlineData("enter", """{"$type":"BackDoor","code":"1"}""")]
    public async Task A_guard_inside_a_case_closes_the_action(string action, string content) =>
        Assert.Contains("cannot enforce", await ServeAsync(new VaultHandlers().ToDispatcher(), action, content));

    [Fact]
    public async Task A_schema_may_stand_inside_a_union() =>
        Assert.Equal(1, await new Barn.LoftHandlers().ToDispatcher().SendAsync(Barn.Loft.Count));

    private static async Task<string> ServeAsync<TSchema>(Dispatcher<TSchema> handlers, string action, string content)
        where TSchema : ISchema<TSchema>
    {
        byte[] message = Encoding.UTF8.GetBytes($$"""{"name":"{{action}}","content":{{content}}}""");
        CallReply reply = await new Gate<TSchema>(handlers, "test").ServeMessageAsync(message, new CallerInfo());
        return Encoding.UTF8.GetString(reply.Json.Span);
    }
}
