using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>Converts a message that stands inside another value, with that value's options.</summary>
internal sealed class EmbeddedMessageConverter<TSchema>(MessageFormat format, JsonSerializerOptions outerOptions)
    : JsonConverter<Message<TSchema>>
    where TSchema : ISchema<TSchema>
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, SchemaCodec<TSchema>> Codecs = [];

    private SchemaCodec<TSchema> Codec => field ??= Codecs.GetValue(outerOptions, CreateCodec);

    private MessageReader<TSchema> Reader => field ??= new(Codec, format);

    private MessageWriter<TSchema> Writer => field ??= new(Codec, format);

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(Message<TSchema>));

    public override Message<TSchema> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);

        // Not in one pass: a second try at each level of nested messages would double the work per level.
        ReadOutcome<TSchema> outcome = Reader.Scan(
            JsonMarshal.GetRawUtf8Value(document.RootElement),
            outsideName: null,
            line: null,
            onePass: false
        );
        if (outcome.Message is not { } message)
        {
            KeywayException error = (KeywayException?)outcome.Unknown ?? outcome.Invalid!;
            throw new JsonException(error.Message, error);
        }

        return typeToConvert.IsInstanceOfType(message)
            ? message
            : throw new JsonException($"Expected {TypeNames.Of(typeToConvert)}, but {message.Key} is not one.");
    }

    public override void Write(Utf8JsonWriter writer, Message<TSchema> value, JsonSerializerOptions options) =>
        Writer.Write(writer, value);

    private static SchemaCodec<TSchema> CreateCodec(JsonSerializerOptions options)
    {
        JsonSerializerContext? context = JsonContract.ContextOf<TSchema>();
        JsonContract? enclosing = JsonContract.Of(options);

        // Options that are already a contract's are used as they are, or each level of nesting would copy them again.
        return new(
            enclosing is not null && (context is null || context == enclosing.Context)
                ? enclosing
                : new JsonContract(
                    typeof(TSchema),
                    context,
                    options,
                    enclosing?.IsLenient ?? false,
                    options.MaxDepth is 0 ? JsonSettings.Default.MaxDepth : options.MaxDepth
                )
        );
    }
}
