using System.Text.Json;

namespace Keyway.Http;

/// <summary>A file that came as a request's body or in a multipart form.</summary>
internal abstract record PostedFile
{
    /// <summary>Writes the JSON that stands for the file in the content.</summary>
    public abstract void WriteTo(Utf8JsonWriter writer);

    /// <summary>A file that becomes a <see cref="FileData"/>.</summary>
    public sealed record InMemory(byte[] Data, string? MediaType, string? FileName) : PostedFile
    {
        public override void WriteTo(Utf8JsonWriter writer) =>
            NonJsonBody.WriteAsJson(writer, BodyKind.File, Data, MediaType, FileName);
    }

    /// <summary>A file that becomes a <see cref="Stream"/> or a <see cref="StreamedFile"/>.</summary>
    public sealed record Streamed(StreamedFile File, AttachedFiles Files) : PostedFile
    {
        public override void WriteTo(Utf8JsonWriter writer) => Files.WriteReferenceToReceived(writer, File);
    }
}
