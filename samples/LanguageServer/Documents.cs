using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Keyway;

namespace LanguageServer;

[Path<Server>("textDocument")]
public sealed partial class Documents(Dispatcher<Editor> editor)
{
    private readonly ConcurrentDictionary<string, Word[]> _words = [];

    public ValueTask DidOpen(Opening opening) => ReadAsync(opening.TextDocument.Uri, opening.TextDocument.Text);

    public ValueTask DidChange(Changes changes) =>
        changes.ContentChanges is [.., var last] ? ReadAsync(changes.TextDocument.Uri, last.Text) : default;

    public ValueTask DidClose(Closing closing)
    {
        _words.TryRemove(closing.TextDocument.Uri, out _);
        return editor.SendAsync(Editor.TextDocument.PublishDiagnostics, new(closing.TextDocument.Uri, []));
    }

    public Hover? Hover(Cursor cursor)
    {
        Word[] words = _words.GetValueOrDefault(cursor.TextDocument.Uri, []);
        if (Array.Find(words, word => word.Touches(cursor.Position)) is not { } found)
        {
            return null;
        }

        int uses = words.Count(word => word.Text == found.Text);
        return new(new("plaintext", $"{found.Text} ({uses} {(uses == 1 ? "use" : "uses")})"), found.Range);
    }

    private ValueTask ReadAsync(string uri, string text)
    {
        Word[] words = _words[uri] = [
            .. text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None)
                .SelectMany(
                    (line, number) =>
                        Letters()
                            .Matches(line)
                            .Select(match => new Word(
                                match.Value,
                                new(new(number, match.Index), new(number, match.Index + match.Length))
                            ))
                ),
        ];
        Diagnostic[] repeats =
        [
            .. words
                .Zip(words.Skip(1))
                .Where(pair => pair.First.Text.Equals(pair.Second.Text, StringComparison.OrdinalIgnoreCase))
                .Select(pair => new Diagnostic(
                    pair.Second.Range,
                    Severity: 2,
                    $"\"{pair.Second.Text}\" is written twice."
                )),
        ];
        return editor.SendAsync(Editor.TextDocument.PublishDiagnostics, new(uri, repeats));
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Letters();

    private sealed record Word(string Text, TextRange Range)
    {
        public bool Touches(Position position) =>
            position.Line == Range.Start.Line
            && position.Character >= Range.Start.Character
            && position.Character <= Range.End.Character;
    }
}
