using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// An operation of the document, and the action that it becomes. <see cref="OperationFinder"/> makes it, and the later
/// stages fill in its name, its content, its result and its links. Each of its <see cref="Variants"/> is an instance
/// of this class too.
/// </summary>
/// <param name="node">The operation in the document.</param>
/// <param name="source">The operation as Microsoft.OpenApi has read it.</param>
/// <param name="pathItem">The path item that holds the operation.</param>
/// <param name="verb">The HTTP method, in capitals.</param>
/// <param name="address">The operation's key under <c>paths</c>, or the name of a webhook or a callback.</param>
internal sealed class Operation(
    DocumentNode node,
    OpenApiOperation source,
    IOpenApiPathItem pathItem,
    string verb,
    string address
)
{
    public DocumentNode Node => node;

    public OpenApiOperation Source => source;

    public string Verb => verb;

    public string Address => address;

    /// <summary>The route at which the operation is called. A webhook has none.</summary>
    public PathTemplate? Route { get; init; }

    /// <summary>Whether the API sends this request, and does not receive it. A callback is a webhook too.</summary>
    public bool IsWebhook => Route is null;

    /// <summary>For a callback, the operation that declares it.</summary>
    public Operation? CallbackOf { get; init; }

    /// <summary>
    /// The further actions by which a client can call the operation, such as with another media type.
    /// </summary>
    public List<Operation> Variants { get; } = [];

    /// <summary>How a variant differs from the main action. The main action has no traits.</summary>
    public VariantTrait[] Traits { get; private init; } = [];

    public bool IsVariant => Traits is not [];

    /// <summary>The operation's main action, which a server implements.</summary>
    public Operation Main
    {
        get => field ?? this;
        private init;
    }

    /// <summary>What a variant adds to the name of the main action.</summary>
    public string Suffix => string.Concat(Traits.Select(trait => trait.Suffix));

    /// <summary>Identifies the operation in messages, and from one import to the next: <c>GET /pets</c>.</summary>
    public string Key
    {
        get
        {
            if (IsVariant)
            {
                return $"{Main.Key} ({string.Join(", ", Traits.Select(trait => trait.Key))})";
            }

            if (CallbackOf is not null)
            {
                return $"{verb} callback {address} of {CallbackOf.Key}";
            }

            return IsWebhook ? $"{verb} webhook {address}" : $"{verb} {address}";
        }
    }

    public IEnumerable<string> Tags => (node["tags"]?.Items ?? []).Select(tag => tag.Text).OfType<string>();

    /// <summary>The parameters of the path item and of the operation. Of two with one name, the last counts.</summary>
    public IEnumerable<IOpenApiParameter> Parameters
    {
        get
        {
            IEnumerable<IOpenApiParameter> all = (pathItem.Parameters ?? []).Concat(source.Parameters ?? []);

            // DistinctBy keeps the first of two, so the list is reversed for it and then put back in order.
            return all.Reverse().DistinctBy(IdentityOf).Reverse();
        }
    }

    /// <summary>The interface that gets the action's method. Only an operation that is imported has one.</summary>
    public PathInterface Interface { get; set; } = null!;

    public bool IsImported => Interface is not null;

    /// <summary>The action's name in C#. Its method has Async after this name.</summary>
    public string Name { get; set; } = "";

    /// <summary>For a webhook, the method in the name that its sender uses: "opened" in <c>issues.opened</c>.</summary>
    public string? DeliveredMethod { get; set; }

    /// <summary>The parameters and the body.</summary>
    public List<RecordField> Inputs { get; } = [];

    /// <summary>The input that is the request's body, if there is one.</summary>
    public RecordField? Body => Inputs.Find(input => input.Location == RequestLocation.Body);

    /// <summary>
    /// The action's content: nothing, the type of its only input, or an envelope, which is a record with a property for
    /// each input.
    /// </summary>
    public TypeUse? Content { get; set; }

    public bool HasEnvelope => Content?.Type is RecordType { IsEnvelope: true };

    /// <summary>The media type of the request's body, unless that is plain JSON.</summary>
    public string? Consumes { get; set; }

    public List<FormFieldSetting> FormFields { get; } = [];

    /// <summary>The responses that count as success.</summary>
    public DocumentResponse[] Successes { get; set; } = [];

    /// <summary>The action's result. For a stream, it is the type of each item.</summary>
    public TypeUse? Result { get; set; }

    public bool IsStream { get; set; }

    /// <summary>The format of a stream, unless that is Keyway's own.</summary>
    public PlainStream? PlainStream { get; private set; }

    /// <summary>The status of success, unless Keyway would choose that status anyway.</summary>
    public int? SuccessStatus { get; private set; }

    /// <summary>The media type of the response's body, unless that is plain JSON.</summary>
    public string? Produces { get; set; }

    public List<ImportedFailure> Failures { get; } = [];

    public List<ImportedLink> Links { get; } = [];

    /// <summary>The types of the content, of the result and of the failures' details.</summary>
    public IEnumerable<TypeUse> Uses =>
        new[] { Content, Result }.Concat(Failures.Select(failure => failure.Details)).OfType<TypeUse>();

    /// <summary>Sets the status of success. The result must be set first.</summary>
    public void SucceedWith(int status)
    {
        // Keyway answers with these statuses by default, so only another status needs to be stated.
        int usualStatus = Result is null ? 204 : 200;
        SuccessStatus = status == usualStatus ? null : status;
    }

    /// <summary>Makes the action a stream, in place of any result that it had.</summary>
    public void StreamAs(PlainStream stream)
    {
        IsStream = true;
        PlainStream = stream;
        Result = stream.Item;
        Produces = null;
        SuccessStatus = null;
    }

    /// <summary>
    /// Copies the action, without its name and its links. The caller then changes what the trait says.
    /// </summary>
    public Operation CreateVariant(VariantTrait trait)
    {
        var variant = new Operation(node, source, pathItem, verb, address)
        {
            Main = Main,
            Traits = [.. Traits, trait],
            Route = Route,
            Interface = Interface,
            Content = Content,
            Consumes = Consumes,
            Successes = Successes,
            Result = Result,
            IsStream = IsStream,
            PlainStream = PlainStream,
            SuccessStatus = SuccessStatus,
            Produces = Produces,
        };
        variant.Inputs.AddRange(Inputs);
        variant.FormFields.AddRange(FormFields);
        variant.Failures.AddRange(Failures);
        return variant;
    }

    /// <summary>
    /// Suggests a name for one of the operation's types. The word Body in addPet suggests AddPetBody.
    /// </summary>
    /// <param name="key">Tells this type from the operation's other types.</param>
    /// <param name="word">The end of the type's name.</param>
    public NameHint HintFor(string key, string word)
    {
        // If the operationId is missing or too long for a type's name, the names of the path and the action serve.
        string prefix = source.OperationId is { Length: > 0 and < 60 } id
            ? CSharpNames.Pascal(id)
            : (Interface.Word + Main.Name).TrimStart('_');
        return new NameHint($"{Key} {key}", word, Prefix: prefix + Suffix);
    }

    private static (ParameterLocation? Location, string? Name) IdentityOf(IOpenApiParameter parameter)
    {
        bool ignoresCase = parameter.In == ParameterLocation.Header;
        return (parameter.In, ignoresCase ? parameter.Name!.ToUpperInvariant() : parameter.Name);
    }
}
