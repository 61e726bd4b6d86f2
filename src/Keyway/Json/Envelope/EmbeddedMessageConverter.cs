using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>
/// Converts a message that stands inside another value, such as a property of type <c>Message&lt;Shop&gt;</c>. The
/// content is read and written with the options of that outer value. <see cref="MessageJsonConverter"/> creates this.
/// </summary>
internal sealed class EmbeddedMessageConverter<TSchema>(MessageFormat format, JsonSerializerOptions outerOptions)
    : JsonConverter<Message<TSchema>>
    where TSchema : ISchema<TSchema>
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, SchemaCodec<TSchema>> CodecsByOptions = [];

    private SchemaCodec<TSchema> Codec => field ??= CodecsByOptions.GetValue(outerOptions, CreateCodec);

    private MessageReader<TSchema> Reader => field ??= new(Codec, format);

    private MessageWriter<TSchema> Writer => field ??= new(Codec, format);

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(Message<TSchema>));

    public override Message<TSchema> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        ReadOnlySpan<byte> json = JsonMarshal.GetRawUtf8Value(document.RootElement);
        if (CarriedMessages.IsWatching)
        {
            ThrowIfUnknownOutside(json);
        }

        // A message may be sent to a handler, even if it came in a reply.
        using UnknownCaseScope scope = UnknownCaseScope.Forbid();

        // With tryOnePass, content that fails to deserialize during the scan is deserialized a second time. With
        // messages inside messages, that would double the work at each level.
        ReadOutcome<TSchema> outcome = Reader.Scan(json, outsideName: null, line: null, tryOnePass: false);
        if (outcome.Message is not { } message)
        {
            KeywayException error = outcome.Error!;
            throw new JsonException(error.Message, error);
        }

        if (!typeToConvert.IsInstanceOfType(message))
        {
            throw new JsonException($"Expected {TypeNames.Of(typeToConvert)}, but {message.Key} is not one.");
        }

        return message;
    }

    public override void Write(Utf8JsonWriter writer, Message<TSchema> value, JsonSerializerOptions options) =>
        Writer.Write(writer, value);

    // To a caller from outside, an [InProcess] action is as unknown as a misspelt one. No similar name is suggested,
    // because the caller's rights cannot be checked in the middle of reading.
    private void ThrowIfUnknownOutside(ReadOnlySpan<byte> json)
    {
        KeywayException? error = Reader.Locate(json, outsideName: null, out Key<TSchema>? key, content: out _);
        string? unknownName = key is { IsServed: false } ? key.Name : (error as UnknownActionException)?.Name;
        if (unknownName is not null)
        {
            var unknown = new UnknownActionException(typeof(TSchema).Name, actions: [], unknownName);
            throw new JsonException(unknown.Message, unknown);
        }
    }

    private static SchemaCodec<TSchema> CreateCodec(JsonSerializerOptions options)
    {
        JsonSerializerContext? context = JsonContract.ContextOf<TSchema>();
        JsonContract? outerContract = JsonContract.Of(options);

        // Options that already belong to a contract are used as they are. Otherwise each level of nested messages
        // would copy them again.
        if (outerContract is not null && (context is null || context == outerContract.Context))
        {
            return new SchemaCodec<TSchema>(outerContract);
        }

        bool lenient = outerContract?.IsLenient ?? false;

        // In the serializer's options, a depth of 0 means that no limit was chosen and the default applies.
        int maxDepth = options.MaxDepth == 0 ? JsonSettings.Default.MaxDepth : options.MaxDepth;
        return new SchemaCodec<TSchema>(new JsonContract(typeof(TSchema), context, options, lenient, maxDepth));
    }
}
