using Keyway.Tool.Describing;

namespace Keyway.Tool.OpenApi;

/// <summary>The shapes of Keyway's errors over HTTP.</summary>
internal static class Problems
{
    /// <summary>Marks a response as one that Keyway's own client understands, so that an import gives back the same failures and streams.</summary>
    public const string Mark = "x-keyway";

    private static readonly Shape Text = new Shape.Scalar("string");

    private static readonly Member[] Common =
    [
        new("title", Text, IsRequired: true),
        new("status", new Shape.Scalar("integer", "int32"), IsRequired: true),
        new("detail", Text, IsRequired: true),
    ];

    public static Definition Any { get; } =
        new("Problem", "An error that is none of the operation's declared failures.")
        {
            Body = new Shape.Object([
                .. Common,
                new("kind", Text, IsRequired: true),
                new("code", Text, IsRequired: false),
                new("reason", Text, IsRequired: false),
                new(
                    "errors",
                    new Shape.Map(new Shape.List(Text), Keys: null),
                    IsRequired: false,
                    "The faults of invalid content, by field."
                ),
            ]),
        };

    public static Shape Failure(string code, Shape? details) =>
        new Shape.Object([
            .. Common,
            new("kind", new Shape.Literal("failure"), IsRequired: true),
            new("code", new Shape.Literal(code), IsRequired: true),
            .. details is null ? Array.Empty<Member>() : [new("details", details, IsRequired: true)],
        ]);
}
