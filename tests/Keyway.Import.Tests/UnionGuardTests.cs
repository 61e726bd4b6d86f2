using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway.Import.Tests;

/// <summary>Neither a further case nor an unknown case gets past the checks on a content.</summary>
public sealed partial class UnionGuardTests
{
    [Fact]
    public async Task Validation_checks_each_case_that_a_union_holds()
    {
        Dispatcher<Post> post = new PostHandlers().ToDispatcher(builder => builder.UseValidation());
        var street = new Address(new Street("High"));
        await post.SendAsync(Post.Forward, street.AndCase(new Address(new Box("12"))));
        var error = await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await post.SendAsync(Post.Forward, street.AndCase(new Address(new Box("far too long"))))
        );
        Assert.Equal(["code"], error.Errors.Keys);
    }

    [Fact]
    public async Task A_message_within_a_reply_may_not_hold_an_unknown_case()
    {
        await using Mirror<Post> server = await new Mirror<Post>().StartAsync();
        var known = new Address(new Street("High"));
        server.Answer = () => new Receipt(new PostMessage.Forward(known));
        Assert.NotNull((await server.Client.SendAsync(Post.Forward, known)).Next);

        var unknown = new Address(new UnknownCase(JsonElement.Parse("7")));
        server.Answer = () => new Receipt(new PostMessage.Forward(unknown));
        var error = await Assert.ThrowsAsync<TransportException>(async () =>
            await server.Client.SendAsync(Post.Forward, known)
        );
        Assert.Contains("none of the cases", error.Message, StringComparison.Ordinal);
    }

    [Schema]
    public sealed partial class Post;

    [Path<Post>]
    public static class Letters
    {
        public static Receipt Forward(Address address) => new(new PostMessage.Forward(address));
    }

    public sealed record Receipt(Message<Post> Next);

    public sealed record Street(string Name);

    public sealed record Box([MaxLength(3)] string Code);

    [AnyOf]
    [JsonConverter(typeof(UnionJsonConverter<Address>))]
    public sealed record Address : Union
    {
        public Address(Street value)
            : base(value) { }

        public Address(Box value)
            : base(value) { }

        public Address(UnknownCase value)
            : base(value) { }
    }
}
