using FastEndpoints;

namespace Keyway.Benchmarks;

/// <summary>The benchmarks' routes, as FastEndpoints has them.</summary>
internal static class FastEndpointsRoutes
{
    internal sealed class GetQuote(Quotes quotes) : Endpoint<Inquiry, Quote>
    {
        public override void Configure()
        {
            Post("/get");
            AllowAnonymous();
        }

        public override Task HandleAsync(Inquiry req, CancellationToken ct) => Send.OkAsync(quotes.Get(req), ct);
    }

    internal sealed class ListNotes(Notes notes) : Endpoint<NoteQuery, Note[]>
    {
        public override void Configure()
        {
            Get("/books/{book}/notes");
            AllowAnonymous();
        }

        public override Task HandleAsync(NoteQuery req, CancellationToken ct) => Send.OkAsync(notes.List(req), ct);
    }

    internal sealed class ChangeNote(Notes notes) : Endpoint<NoteChange, Note>
    {
        public override void Configure()
        {
            Put("/notes/{id}");
            AllowAnonymous();
        }

        public override Task HandleAsync(NoteChange req, CancellationToken ct) => Send.OkAsync(notes.Change(req), ct);
    }

    internal sealed class DownloadFile : EndpointWithoutRequest
    {
        public override void Configure()
        {
            Get("/files/{megabytes}");
            AllowAnonymous();
        }

        public override Task HandleAsync(CancellationToken ct) =>
            Send.StreamAsync(Notes.Download(Route<int>("megabytes")), cancellation: ct);
    }
}
