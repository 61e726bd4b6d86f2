using System.Text.Json;

namespace Keyway;

/// <summary>
/// The streamed files of one HTTP call. They travel beside the JSON of its content and its result. That JSON holds only
/// a reference such as <c>{"attached":0}</c>, and the reference never leaves the process.
/// </summary>
internal sealed class AttachedFiles
{
    private const string ReferenceField = "attached";

    // The serializer works on one thread and does not await, so this is how a converter finds the call's files.
    [ThreadStatic]
    private static AttachedFiles? t_current;

    private readonly List<StreamedFile> _received = [];
    private readonly List<StreamedFile> _toSend = [];
    private int _takenCount;

    /// <summary>The files of the value that this thread is serializing, or null if that value can have none.</summary>
    public static AttachedFiles? Current => t_current;

    /// <summary>The files that the serializer has met in a value to send.</summary>
    public IReadOnlyList<StreamedFile> ToSend => _toSend;

    /// <summary>Whether the value to send holds a file for which the transport has found no place.</summary>
    public bool HasUntaken => _takenCount < _toSend.Count;

    /// <summary>Makes these the <see cref="Current"/> files, until the result is disposed on the same thread.</summary>
    public Use MakeCurrent() => new(this);

    public static bool IsReference(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(ReferenceField, out _);

    public void WriteReferenceToReceived(Utf8JsonWriter writer, StreamedFile file) => Attach(writer, _received, file);

    public void WriteReferenceToSend(Utf8JsonWriter writer, StreamedFile file) => Attach(writer, _toSend, file);

    /// <summary>Gives the received file that a reference stands for, or null if the JSON is no such reference.</summary>
    public StreamedFile? FindReceived(JsonElement reference)
    {
        if (!IsReference(reference))
        {
            return null;
        }

        JsonElement index = reference.GetProperty(ReferenceField);
        bool isIndex = index.ValueKind == JsonValueKind.Number && index.TryGetInt32(out _);
        return isIndex ? _received.ElementAtOrDefault(index.GetInt32()) : null;
    }

    /// <summary>Gives the transport the file that a reference stands for.</summary>
    public StreamedFile TakeToSend(JsonElement reference)
    {
        _takenCount++;
        return _toSend[reference.GetProperty(ReferenceField).GetInt32()];
    }

    private static void Attach(Utf8JsonWriter writer, List<StreamedFile> files, StreamedFile file)
    {
        writer.WriteStartObject();
        writer.WriteNumber(ReferenceField, files.Count);
        writer.WriteEndObject();
        files.Add(file);
    }

    /// <summary>Restores the earlier <see cref="Current"/> files when it is disposed.</summary>
    public readonly ref struct Use
    {
        private readonly AttachedFiles? _earlier;

        public Use(AttachedFiles? files)
        {
            _earlier = t_current;
            t_current = files;
        }

        public void Dispose() => t_current = _earlier;
    }
}
