using System.Text.Json.Serialization;

namespace Keyway.Transport.Tests;

/// <summary>Routes of every kind. Each handler returns what it got.</summary>
[Schema]
public sealed partial class Library;

[JsonConverter(typeof(JsonStringEnumConverter<Binding>))]
public enum Binding
{
    Paper,
    Cloth,
}

public sealed record Search(
    string Shelf,
    int[] Years,
    string? Text = null,
    bool Lent = false,
    Binding? Binding = null,
    DayOfWeek? Day = null,
    DateOnly? Since = null,
    [InQuery("per-page")] int Size = 10
);

public sealed record Filter(string[]? Authors = null, FileAccess Access = FileAccess.Read);

public sealed class OnlyNames() : JsonStringEnumConverter(allowIntegerValues: false);

public sealed record Opening(
    [property: JsonConverter(typeof(OnlyNames))] FileShare Share,
    [property: JsonConverter(typeof(JsonNumberEnumConverter<FileMode>))] FileMode Mode = FileMode.Open
);

public sealed class Renaming
{
    public int Id { get; set; }

    public string? Title { get; set; }
}

public sealed record Edit(
    long BookId,
    [InHeader("If-Match")] string Version,
    string Title,
    [InQuery] bool Notify = false
);

public sealed record Review(int Id, int Stars, string? Text = null);

public readonly record struct Tagging(Guid Id, [InBody] string[] Tags, int Weight);

public sealed record Comparison(string Left, string Right);

[JsonDerivedType(typeof(Renewal), "renewal")]
public record Loan(int Id);

public sealed record Renewal(int Id, int Days) : Loan(Id);

[JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)]
public sealed record Partial(
    [InHeader("Content-Language")] string Language,
    Comparison[] Pairs,
    [InQuery] int? Limit = 10
);

[Path<Library>("books")]
public static class Books
{
    [Http("GET", "/shelves/{shelf}/books")]
    public static Search Find(Search search) => search;

    [Http("GET", "/books")]
    public static Filter List(Filter filter) => filter;

    [Http("GET", "/openings")]
    public static Opening Open(Opening opening) => opening;

    [Http("PATCH", "/books/{id}/title")]
    public static Renaming Rename(Renaming renaming) => renaming;

    [Http("PUT", "/books/{book_id}", Status = 202)]
    public static Edit Change(Edit edit) => edit;

    [Http("PATCH", "/books/{id}/tags")]
    public static Tagging Tag(Tagging tagging) => tagging;

    [Http("POST", "/books/{id}/reviews")]
    public static Review Review(Review review) => review;

    [Http("GET", "/titles/{title}")]
    public static string ByTitle(string title) => title;

    [Http("GET", "/titles/newest")]
    public static string Newest() => "another action";

    [Http("GET", "/titles/{title}.json")]
    public static string AsJson(string title) => title;

    [Http("HEAD", "/titles/{name}")]
    [Failure("not_found", Status = 404)]
    public static void Exists(string name) => throw new FailureException("not_found", $"There is no {name}.");

    [Http("PUT", "/loans/{id}")]
    public static Loan Lend(Loan loan) => loan;

    public static Partial Translate(Partial text) => text;

    [Http("GET", "/compare/{left}...{right}")]
    public static Comparison Compare(Comparison comparison) => comparison;

    [Http("DELETE", "/books")]
    public static int Discard(int[] ids) => ids.Length;

    public static void Dust() { }

    [Method("{odd} name")]
    public static int Odd() => 1;
}
