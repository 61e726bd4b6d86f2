using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>An operation of the document, and the action that it becomes.</summary>
internal sealed class Operation(
    Node node,
    OpenApiOperation source,
    IOpenApiPathItem item,
    string verb,
    string address,
    bool isWebhook
)
{
    public Node Node => node;

    public OpenApiOperation Source => source;

    /// <summary>Its own, and those of its path that it does not replace.</summary>
    public IEnumerable<IOpenApiParameter> Parameters =>
        (item.Parameters ?? [])
            .Concat(source.Parameters ?? [])
            .Reverse()
            .DistinctBy(parameter =>
                (
                    parameter.In,
                    parameter.In == ParameterLocation.Header ? parameter.Name!.ToUpperInvariant() : parameter.Name
                )
            )
            .Reverse();

    public string Verb => verb;

    /// <summary>Its key under paths, or a webhook's name.</summary>
    public string Address => address;

    public bool IsWebhook => isWebhook;

    /// <summary>What tells it from all others, from one import to the next.</summary>
    public string Key =>
        Caller is not null ? $"{verb} callback {address} of {Caller.Key}"
        : isWebhook ? $"{verb} webhook {address}"
        : $"{verb} {address}";

    /// <summary>The operation whose callback it is.</summary>
    public Operation? Caller { get; set; }

    public Group Group { get; set; } = null!;

    /// <summary>The name of its key.</summary>
    public string Name { get; set; } = "";

    /// <summary>The method part of a webhook's name.</summary>
    public string? Wire { get; set; }

    public Route? Route { get; set; }

    public Use? Content { get; set; }

    /// <summary>The parameters and the body. The content is a record of them, unless it is the only one's type.</summary>
    public List<Field> Inputs { get; } = [];

    public RecordType? Envelope => Content?.Kind is RecordType { IsEnvelope: true } envelope ? envelope : null;

    public Use? Result { get; set; }

    public bool IsStream { get; set; }

    /// <summary>The named arguments of its [Http].</summary>
    public List<string> Settings { get; } = [];

    /// <summary>Its [FormField] attributes.</summary>
    public List<string> FormFields { get; } = [];

    public List<Failure> Failures { get; } = [];

    public List<Link> Links { get; } = [];

    public Hint HintFor(string key, string word) =>
        new(
            $"{Key} {key}",
            word,
            Prefix: source.OperationId is { Length: > 0 and < 60 } id
                ? Words.Pascal(id)
                : (Group.Word + Name).TrimStart('_')
        );

    public IEnumerable<Use> Uses =>
        new[] { Content, Result }.Concat(Failures.Select(failure => failure.Details)).OfType<Use>();
}

/// <summary>A path interface.</summary>
/// <param name="Interface">Its name.</param>
/// <param name="Path">The path's name, or null at the root.</param>
/// <param name="Word">The path's name in C#.</param>
/// <param name="Docs">What the document says of it.</param>
internal sealed record Group(string Interface, string? Path, string Word, string? Docs);

/// <summary>A declared error.</summary>
/// <param name="Code">Its code.</param>
/// <param name="Details">Its details, if it has any.</param>
/// <param name="Setting">The named argument that gives its status.</param>
internal sealed record Failure(string Code, Use? Details, string Setting);

/// <summary>A link.</summary>
/// <param name="Name">Its name on the key.</param>
/// <param name="Target">What follows.</param>
/// <param name="From">The argument of its From, if its content is bound.</param>
/// <param name="Maker">The method that From names, if it names one.</param>
internal sealed record Link(string Name, Operation Target, string? From = null, string? Maker = null);
