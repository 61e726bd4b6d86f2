using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Collects what the parsers find wrong. The analyzer and the generator run the same parsers, so the rules exist once.
/// The analyzer reports the findings, and the generator passes <see cref="Ignored"/>.
/// </summary>
internal sealed class ParserFindings
{
    /// <summary>Keeps nothing, so it is safe to share between threads.</summary>
    public static readonly ParserFindings Ignored = new();

    // A model holds no source location, so each model's location is kept here. This table compares its keys by
    // reference, so two models that are equal by value each keep their own location.
    private readonly ConditionalWeakTable<object, Location> _modelLocations = new();
    private readonly List<Diagnostic> _diagnostics = [];

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    public void Report(DiagnosticDescriptor rule, Location location, params object?[] arguments)
    {
        if (this != Ignored)
        {
            _diagnostics.Add(Diagnostic.Create(rule, location, arguments));
        }
    }

    /// <summary>
    /// Remembers where a model, such as that of an action, was declared. Some faults, such as a duplicate name, are
    /// found only later, when models are compared and their symbols are no longer at hand.
    /// </summary>
    public void RememberLocation(object model, Location location)
    {
        if (this != Ignored)
        {
            _modelLocations.Add(model, location);
        }
    }

    /// <summary>Reports a fault at the location that was remembered for the model.</summary>
    public void ReportOnModel(DiagnosticDescriptor rule, object model, params object?[] arguments)
    {
        Location location = _modelLocations.TryGetValue(model, out Location? remembered) ? remembered : Location.None;
        Report(rule, location, arguments);
    }
}
