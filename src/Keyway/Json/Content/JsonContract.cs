using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>The serializer options in force for a schema: the user's or the defaults, made strict unless asked not to be.</summary>
internal sealed class JsonContract
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonContract> ByOptions = [];

    public JsonContract(
        Type schema,
        JsonSerializerContext? context,
        JsonSerializerOptions? userOptions,
        bool lenient,
        int maxDepth
    )
    {
        JsonSerializerOptions options = userOptions is null ? Defaults(context) : new(userOptions);
        IJsonTypeInfoResolver resolver = JsonTypeInfoResolver
            .Combine(userOptions?.TypeInfoResolver, context ?? ReflectionResolver())
            .WithAddedModifier(StrictContent.RefuseEmptyTuples);
        options.TypeInfoResolver = resolver.WithAddedModifier(lenient ? StrictContent.Relax : StrictContent.Apply);
        options.PropertyNameCaseInsensitive &= schema.GetCustomAttribute<SchemaAttribute>()?.CaseSensitive != true;
        options.RespectNullableAnnotations |= !lenient;
        options.AllowOutOfOrderMetadataProperties = true;
        options.MaxDepth = maxDepth;
        if (lenient)
        {
            options.Converters.Add(new LenientInstantConverter());
        }

        options.MakeReadOnly();

        ByOptions.Add(options, this);
        Context = context;
        Options = options;
        IsLenient = lenient;
        ReaderOptions = new JsonReaderOptions
        {
            MaxDepth = maxDepth,
            AllowTrailingCommas = options.AllowTrailingCommas,
            CommentHandling = options.ReadCommentHandling,
        };
        WriterOptions = new JsonWriterOptions
        {
            MaxDepth = maxDepth,
            Encoder = options.Encoder,
            Indented = options.WriteIndented,
            IndentCharacter = options.IndentCharacter,
            IndentSize = options.IndentSize,
            NewLine = options.NewLine,
        };
    }

    public JsonSerializerContext? Context { get; }

    public JsonSerializerOptions Options { get; }

    public JsonReaderOptions ReaderOptions { get; }

    public JsonWriterOptions WriterOptions { get; }

    public bool IsLenient { get; }

    public EnumCheck Enums => field ??= new(this);

    /// <summary>The serializer context that a schema names, if it names one.</summary>
    public static JsonSerializerContext? ContextOf<TSchema>()
        where TSchema : ISchema<TSchema> => (JsonSerializerContext?)SchemaInfo<TSchema>.Instance.SerializerContext;

    /// <summary>The contract that made these options, if one did.</summary>
    public static JsonContract? Of(JsonSerializerOptions options) =>
        ByOptions.TryGetValue(options, out JsonContract? contract) ? contract : null;

    /// <exception cref="InvalidOperationException">No resolver knows the type.</exception>
    public JsonTypeInfo<T> TypeInfo<T>(ActionInfo action) => (JsonTypeInfo<T>)TypeInfo(typeof(T), action);

    /// <inheritdoc cref="TypeInfo{T}"/>
    public JsonTypeInfo TypeInfo(Type type, ActionInfo action) =>
        Options.TryGetTypeInfo(type, out JsonTypeInfo? info)
            ? info
            : throw new InvalidOperationException(
                $"{action} needs JSON metadata for {TypeNames.Of(type)}. Name a JsonSerializerContext that lists it, with [Schema(JsonContext = typeof(...))]."
            );

    /// <summary>The metadata of a type, or null if the serializer has none or refuses it.</summary>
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

    /// <summary>The metadata of an action's content, or null if it takes none.</summary>
    public JsonTypeInfo? ContentInfo(ActionInfo action) =>
        action.ContentType is { } type ? TypeInfo(type, action) : null;

    // Naming a context must not change the wire, so the same defaults apply with and without one.
    private static JsonSerializerOptions Defaults(JsonSerializerContext? context)
    {
        JsonSerializerOptions options = context is null ? new() : new(context.Options);
        options.PropertyNamingPolicy ??= JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = true;

        // A tuple's items are fields; without this it would be written as {}.
        options.IncludeFields = true;
        return options;
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "Trimming turns the switch off, and this branch is removed."
    )]
    [UnconditionalSuppressMessage(
        "AOT",
        "IL3050",
        Justification = "Native AOT turns the switch off, and this branch is removed."
    )]
    private static IJsonTypeInfoResolver? ReflectionResolver() =>
        JsonSerializer.IsReflectionEnabledByDefault ? JsonSerializerOptions.Default.TypeInfoResolver : null;
}
