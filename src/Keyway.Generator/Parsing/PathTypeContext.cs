using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>What the parsers of one path type's actions and links share.</summary>
internal sealed class PathTypeContext(INamedTypeSymbol pathType, Compilation compilation, ParserFindings findings)
{
    private readonly List<string> _warningIds = [];

    public INamedTypeSymbol PathType => pathType;

    public Compilation Compilation => compilation;

    public ParserFindings Findings => findings;

    /// <summary>
    /// The ids that <c>[Obsolete(DiagnosticId = "ID")]</c> and <c>[Experimental("ID")]</c> declare on the symbols given
    /// to <see cref="NoteUseOf"/>.
    /// </summary>
    public IEnumerable<string> WarningIds => _warningIds.Distinct();

    /// <summary>
    /// Notes that generated code will use the symbol, and so must disable the warnings that it raises.
    /// </summary>
    public void NoteUseOf(ISymbol symbol) => _warningIds.AddRange(CustomWarnings.IdsOf(symbol));
}
