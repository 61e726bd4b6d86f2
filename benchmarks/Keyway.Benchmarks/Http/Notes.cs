using System.Text.Json.Serialization;

namespace Keyway.Benchmarks;

/// <summary>The everyday routes that the HTTP benchmarks call.</summary>
[Schema(JsonContext = typeof(NoteJson))]
internal sealed partial class Notebook;

internal sealed record NoteQuery(int Book, string Tag, int Size);

internal sealed record Note(int Id, string Tag, string Text);

internal sealed record NoteChange(int Id, string Title, Note[] Parts);

/// <summary>What a hand-written endpoint takes as the body of a <see cref="NoteChange"/>.</summary>
internal sealed record NoteBody(string Title, Note[] Parts);

/// <summary>The handler that every candidate gets from the request's scope.</summary>
[Path<Notebook>]
internal sealed class Notes
{
    private readonly string _text = "Buy more tea";

    [Http("GET", "/books/{book}/notes")]
    public Note[] List(NoteQuery query)
    {
        var notes = new Note[query.Size];
        for (int i = 0; i < notes.Length; i++)
        {
            notes[i] = new Note(query.Book + i, query.Tag, _text);
        }

        return notes;
    }

    [Http("PUT", "/notes/{id}")]
    public Note Change(NoteChange change) => new(change.Id + change.Parts.Length, change.Title, _text);

    [Http("GET", "/files/{megabytes}")]
    public static Stream Download(int megabytes)
    {
        // The file is sparse, so it takes no room on disk.
        var file = new FileStream(
            Path.GetTempFileName(),
            new FileStreamOptions
            {
                Access = FileAccess.ReadWrite,
                Options = FileOptions.DeleteOnClose | FileOptions.Asynchronous,
            }
        );
        file.SetLength(megabytes * 1024L * 1024);
        return file;
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(NoteQuery))]
[JsonSerializable(typeof(NoteChange))]
[JsonSerializable(typeof(NoteBody))]
internal sealed partial class NoteJson : JsonSerializerContext;
