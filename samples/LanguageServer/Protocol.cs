using Keyway;

namespace LanguageServer;

// The parts of the Language Server Protocol that this server uses.

/// <summary>What the editor may ask of the server.</summary>
[Schema(Separator = "/")]
public sealed partial class Server;

/// <summary>What the server may tell the editor.</summary>
[Schema(Separator = "/")]
public sealed partial class Editor;

[Path<Editor>("textDocument")]
[Events]
public interface IEditorNotifications
{
    void PublishDiagnostics(DiagnosticReport report);
}

public sealed record InitializeResult(Capabilities Capabilities, ServerInfo ServerInfo);

/// <summary>A TextDocumentSync of 1 asks for the whole text with each change.</summary>
public sealed record Capabilities(int TextDocumentSync, bool HoverProvider);

public sealed record ServerInfo(string Name);

public sealed record DocumentId(string Uri);

public sealed record Document(string Uri, string Text);

public sealed record Opening(Document TextDocument);

public sealed record Closing(DocumentId TextDocument);

public sealed record Changes(DocumentId TextDocument, Change[] ContentChanges);

public sealed record Change(string Text);

public sealed record Cursor(DocumentId TextDocument, Position Position);

/// <summary>Both count from zero, and characters are UTF-16 code units.</summary>
public sealed record Position(int Line, int Character);

public sealed record TextRange(Position Start, Position End);

public sealed record Hover(Markup Contents, TextRange Range);

public sealed record Markup(string Kind, string Value);

public sealed record DiagnosticReport(string Uri, Diagnostic[] Diagnostics);

/// <summary>A Severity of 2 is a warning.</summary>
public sealed record Diagnostic(TextRange Range, int Severity, string Message);
