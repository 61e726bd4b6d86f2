using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Collects what the parsers find wrong. The analyzer keeps it and the generator ignores it, so both follow the
/// same rules while the models stay free of positions.
/// </summary>
internal sealed class Findings
{
    public static readonly Findings Ignored = new();

    private readonly ConditionalWeakTable<object, Location> _places = new();
    private readonly List<Diagnostic> _diagnostics = [];

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>Remembers where a model was declared, for faults that show only beside other models.</summary>
    public T Place<T>(T model, Location location)
        where T : class
    {
        if (this != Ignored)
        {
            _places.Add(model, location);
        }

        return model;
    }

    public void Report(DiagnosticDescriptor rule, Location location, params object?[] arguments)
    {
        if (this != Ignored)
        {
            _diagnostics.Add(Diagnostic.Create(rule, location, arguments));
        }
    }

    public void ReportOn(DiagnosticDescriptor rule, object model, params object?[] arguments) =>
        Report(rule, _places.TryGetValue(model, out Location? location) ? location : Location.None, arguments);
}
