using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// The serializer options that are in force for a schema. They start as the user's options or as the defaults. Unless
/// the settings are lenient, they are made strict: they refuse a missing constructor argument, and a null where the
/// type allows none. Everything that reads, writes or describes a content or a result takes its metadata from here.
/// <see cref="JsonSettings"/> keeps one contract for each schema.
/// </summary>
internal sealed class JsonContract
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonContract> ContractsByOptions = [];

    public JsonContract(
        Type schema,
        JsonSerializerContext? context,
        JsonSerializerOptions? userOptions,
        bool lenient,
        int maxDepth
    )
    {
        JsonSerializerOptions options = userOptions is null
            ? DefaultOptions(context)
            : new JsonSerializerOptions(userOptions);
        options.TypeInfoResolver = CreateResolver(userOptions, context, lenient);

        // A sender may put a discriminator such as "$type" anywhere in its object, and not only first.
        options.AllowOutOfOrderMetadataProperties = true;
        options.MaxDepth = maxDepth;
        if (schema.GetCustomAttribute<SchemaAttribute>() is { CaseSensitive: true })
        {
            options.PropertyNameCaseInsensitive = false;
        }

        // This comes after the user's converters, so that those win.
        options.Converters.Add(new CSharpUnionConverter.Factory([.. options.Converters]));
        options.Converters.Add(lenient ? new LenientInstantConverter() : new InstantConverter());
        options.Converters.Add(new DateTimeConverter());
        if (lenient)
        {
            options.NumberHandling |= JsonNumberHandling.AllowReadingFromString;
        }
        else
        {
            options.RespectNullableAnnotations = true;
        }

        options.MakeReadOnly();
        ContractsByOptions.Add(options, this);

        Context = context;
        Options = options;
        IsLenient = lenient;
        ReaderOptions = ReaderOptionsOf(options);
        WriterOptions = WriterOptionsOf(options);
    }

    /// <summary>The serializer context that the schema names, if it names one.</summary>
    public JsonSerializerContext? Context { get; }

    public JsonSerializerOptions Options { get; }

    /// <summary>Options for a reader that accepts the same text as <see cref="Options"/>.</summary>
    public JsonReaderOptions ReaderOptions { get; }

    /// <summary>Options for a writer that lays out text as <see cref="Options"/> does.</summary>
    public JsonWriterOptions WriterOptions { get; }

    /// <inheritdoc cref="JsonSettings.Lenient"/>
    public bool IsLenient { get; }

    /// <summary>The check for values that an enum does not have, shared by all actions of the schema.</summary>
    public EnumCheck EnumCheck => field ??= new(this);

    /// <summary>Gives the serializer context that a schema names, if it names one.</summary>
    public static JsonSerializerContext? ContextOf<TSchema>()
        where TSchema : ISchema<TSchema> => (JsonSerializerContext?)SchemaInfo<TSchema>.Instance.SerializerContext;

    /// <summary>Gives the contract that made these options, or null if no contract did.</summary>
    public static JsonContract? Of(JsonSerializerOptions options) =>
        ContractsByOptions.TryGetValue(options, out JsonContract? contract) ? contract : null;

    /// <summary>Gives the metadata of a type that an action cannot do without.</summary>
    /// <exception cref="InvalidOperationException">No resolver knows the type.</exception>
    public JsonTypeInfo<T> TypeInfo<T>(ActionInfo action) => (JsonTypeInfo<T>)TypeInfo(typeof(T), action);

    /// <inheritdoc cref="TypeInfo{T}"/>
    public JsonTypeInfo TypeInfo(Type type, ActionInfo action)
    {
        if (Options.TryGetTypeInfo(type, out JsonTypeInfo? info))
        {
            return info;
        }

        throw new InvalidOperationException(
            $"{action} needs JSON metadata for {TypeNames.Of(type)}. "
                + "Name a JsonSerializerContext that lists it, with [Schema(JsonContext = typeof(...))]. "
                + "A trimmed or Native AOT program needs one, and so does a published file-based app."
        );
    }

    /// <summary>Gives the metadata of a type, or null if the serializer has none or refuses the type.</summary>
    public JsonTypeInfo? Find(Type? type)
    {
        try
        {
            return type is not null && Options.TryGetTypeInfo(type, out JsonTypeInfo? info) ? info : null;
        }
        catch (Exception exception)
            when (exception is InvalidOperationException or NotSupportedException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Gives the metadata of an action's content, or null if the action takes none.</summary>
    public JsonTypeInfo? ContentInfo(ActionInfo action) =>
        action.ContentType is { } type ? TypeInfo(type, action) : null;

    // A schema's JSON must not change when it names a serializer context, so these defaults apply in both cases.
    private static JsonSerializerOptions DefaultOptions(JsonSerializerContext? context)
    {
        JsonSerializerOptions options = context is null ? new() : new(context.Options);
        options.PropertyNamingPolicy ??= JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = true;

        // A tuple's items are fields. Without this, a tuple would be written as {}.
        options.IncludeFields = true;
        return options;
    }

    private static IJsonTypeInfoResolver CreateResolver(
        JsonSerializerOptions? userOptions,
        JsonSerializerContext? context,
        bool lenient
    )
    {
        Action<JsonTypeInfo> setStrictness = lenient ? StrictContent.Relax : StrictContent.Apply;

        // Keyway knows its own generated contents, and streams. For other types, the user's resolver is asked first.
        // Next comes the schema's context, or reflection if the schema names none.
        IJsonTypeInfoResolver source = JsonTypeInfoResolver.Combine(
            GeneratedContent.Resolver,
            StreamedFileJson.Resolver,
            userOptions?.TypeInfoResolver,
            context ?? JsonReflection.Resolver()
        );
        return source
            .WithAddedModifier(type => CSharpUnionChecks.RefuseUnusable(type, source))
            .WithAddedModifier(type => ClosedHierarchy.ListDerivedTypes(type, source))
            .WithAddedModifier(StreamedFileJson.RefuseDerivedStreams)
            .WithAddedModifier(StrictContent.RefuseEmptyTuples)
            .WithAddedModifier(setStrictness)
            .WithAddedModifier(SseItemType.MakeReadable);
    }

    private static JsonReaderOptions ReaderOptionsOf(JsonSerializerOptions options) =>
        new()
        {
            MaxDepth = options.MaxDepth,
            AllowTrailingCommas = options.AllowTrailingCommas,
            CommentHandling = options.ReadCommentHandling,
        };

    private static JsonWriterOptions WriterOptionsOf(JsonSerializerOptions options) =>
        new()
        {
            MaxDepth = options.MaxDepth,
            Encoder = options.Encoder,
            Indented = options.WriteIndented,
            IndentCharacter = options.IndentCharacter,
            IndentSize = options.IndentSize,
            NewLine = options.NewLine,
        };
}
