using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Gives the serializer its metadata for <see cref="Stream"/> and <see cref="StreamedFile"/>. In JSON, each is a
/// reference to one of the call's <see cref="AttachedFiles"/>.
/// </summary>
internal static class StreamedFileJson
{
    public const string WhereStreamsTravel =
        "A stream travels only on an HTTP route, as a whole body or as a part of a multipart form. "
        + "Elsewhere, use FileData.";

    public static readonly IJsonTypeInfoResolver Resolver = new StreamResolver();

    /// <summary>Whether a type is one of the two, and the user has not given it a converter of their own.</summary>
    public static bool IsStreamed(JsonTypeInfo? info) => info?.Converter is StreamConverter or FileConverter;

    /// <inheritdoc cref="IsStreamed(JsonTypeInfo?)"/>
    public static bool IsStreamed(Type? type, JsonContract contract) => IsOurs(type) && IsStreamed(contract.Find(type));

    /// <summary>
    /// Makes a type such as <see cref="MemoryStream"/> fail with its remedy. A client could not make such a stream.
    /// </summary>
    public static void RefuseDerivedStreams(JsonTypeInfo type)
    {
        if (type.Kind == JsonTypeInfoKind.Object && type.Type.IsSubclassOf(typeof(Stream)))
        {
            type.Properties.Clear();
            type.OnSerializing = Refuse;
            type.OnDeserialized = Refuse;
        }

        void Refuse(object _) => throw new UnusableTypeException(type.Type, "Declare it as Stream.");
    }

    private static bool IsOurs(Type? type) => type == typeof(Stream) || type == typeof(StreamedFile);

    private static AttachedFiles FilesOfCall(Type type) =>
        AttachedFiles.Current ?? throw new UnusableTypeException(type, WhereStreamsTravel);

    private static StreamedFile ReadReference(ref Utf8JsonReader reader) =>
        AttachedFiles.Current?.FindReceived(JsonElement.ParseValue(ref reader))
        ?? throw new JsonException(WhereStreamsTravel);

    private sealed class StreamResolver : IJsonTypeInfoResolver
    {
        public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options)
        {
            if (!IsOurs(type) || options.Converters.Any(converter => converter.CanConvert(type)))
            {
                return null;
            }

            return type == typeof(Stream)
                ? JsonMetadataServices.CreateValueInfo<Stream>(options, new StreamConverter())
                : JsonMetadataServices.CreateValueInfo<StreamedFile>(options, new FileConverter());
        }
    }

    private sealed class StreamConverter : JsonConverter<Stream>
    {
        public override Stream Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ReadReference(ref reader).Stream;

        public override void Write(Utf8JsonWriter writer, Stream value, JsonSerializerOptions options) =>
            FilesOfCall(typeof(Stream)).WriteReferenceToSend(writer, new StreamedFile(value));
    }

    private sealed class FileConverter : JsonConverter<StreamedFile>
    {
        public override StreamedFile Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => ReadReference(ref reader);

        public override void Write(Utf8JsonWriter writer, StreamedFile value, JsonSerializerOptions options) =>
            FilesOfCall(typeof(StreamedFile)).WriteReferenceToSend(writer, value);
    }
}
