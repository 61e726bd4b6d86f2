using Keyway.Shapes;

namespace Keyway.Tool.OpenApi;

/// <summary>The shapes of the problem details in which a Keyway server reports an error over HTTP.</summary>
internal static class ProblemShapes
{
    /// <summary>
    /// The OpenAPI extension that marks a response as one that Keyway's own client understands. An import of the
    /// document then gives back the same failures and streams. On an operation, the same extension has another meaning:
    /// see <see cref="OpenApiWriter.OperationAtRoot"/>.
    /// </summary>
    public const string Mark = "x-keyway";

    private static readonly Shape Text = new Shape.Scalar(ScalarKind.String);

    private static readonly ObjectField[] CommonFields =
    [
        new("title", Text, IsRequired: true),
        new("status", new Shape.Scalar(ScalarKind.Integer, "int32"), IsRequired: true),
        new("detail", Text, IsRequired: true),
    ];

    /// <summary>The body of every error that is not a declared failure, such as invalid content or a refusal.</summary>
    public static ShapeDefinition General { get; } =
        new("Problem", "An error that is none of the operation's declared failures.") { Body = GeneralBody() };

    /// <summary>The body of one declared failure.</summary>
    public static Shape OfFailure(FailureShape failure)
    {
        List<ObjectField> fields =
        [
            .. CommonFields,
            new("kind", new Shape.Literal("failure"), IsRequired: true),
            new("code", new Shape.Literal(failure.Declared.Code), IsRequired: true),
        ];
        if (failure.Details is not null)
        {
            fields.Add(new ObjectField("details", failure.Details, IsRequired: true));
        }

        return new Shape.Object([.. fields]);
    }

    private static Shape GeneralBody()
    {
        var textsByField = new Shape.Map(new Shape.List(Text), Keys: null);
        return new Shape.Object([
            .. CommonFields,
            new("kind", Text, IsRequired: true),
            new("code", Text, IsRequired: false),
            new("reason", Text, IsRequired: false),
            new("errors", textsByField, IsRequired: false) { Summary = "The faults of invalid content, by field." },
            new("traceId", Text, IsRequired: false) { Summary = "Finds the request in the server's log and traces." },
        ]);
    }
}
