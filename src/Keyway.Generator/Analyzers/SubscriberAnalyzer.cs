using System.Collections.Immutable;
using Keyway.Generator.Subscribers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Warns, in the build of an application, of a subscriber that nothing registers (KW0012). The subscriber may be in the
/// application or in one of its libraries.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SubscriberAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [DiagnosticRules.SubscriberUnregistered];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationAction(Analyze);
    }

    private static void Analyze(CompilationAnalysisContext context)
    {
        Compilation application = context.Compilation;
        if (application.Kind() != ProjectKind.Application)
        {
            return;
        }

        var search = new RegistrationSearch(application);
        foreach (INamedTypeSymbol type in UserTypes.Within(application.Assembly.GlobalNamespace))
        {
            if (SubscriberParser.Parse(type, application) is { } subscriber && !search.MayRegister(subscriber))
            {
                context.ReportDiagnostic(Warning(subscriber.Summary, type.Locations[0]));
            }
        }

        LibraryNotes notes = LibraryNotes.OfReferences(application);
        foreach (SubscriberSummary subscriber in notes.Unregistered)
        {
            // A program that does not handle the schema, such as a client, needs none of its subscribers.
            bool handlesSchema =
                search.RegistersSchema(subscriber.Schema) || notes.Registered.Contains(subscriber.Schema);
            if (handlesSchema && !notes.Registered.Contains(subscriber.ClassName) && !search.MayRegister(subscriber))
            {
                context.ReportDiagnostic(Warning(subscriber, PlaceToRegister(subscriber, context)));
            }
        }
    }

    /// <summary>Where the application registers the subscriber's schema, or else where the application starts.</summary>
    private static Location? PlaceToRegister(SubscriberSummary subscriber, CompilationAnalysisContext context)
    {
        string[] waysToRegister = RegistrationSearch.WaysToRegister(subscriber.Schema);
        SimpleNameSyntax? call = context
            .Compilation.SyntaxTrees.SelectMany(file => file.GetRoot(context.CancellationToken).DescendantNodes())
            .OfType<SimpleNameSyntax>()
            .FirstOrDefault(name => waysToRegister.Contains(name.Identifier.ValueText));
        return call?.GetLocation() ?? context.Compilation.GetEntryPoint(context.CancellationToken)?.Locations[0];
    }

    private static Diagnostic Warning(SubscriberSummary subscriber, Location? location)
    {
        string remedy = subscriber.IsListed
            ? $"Call services.{subscriber.AddMethod}(), or put it in the handler table"
            : "Register it by hand, because it is generic, is hidden or wraps other subscribers";
        return Diagnostic.Create(
            DiagnosticRules.SubscriberUnregistered,
            location,
            subscriber.ClassName,
            subscriber.EventsInterface,
            remedy
        );
    }
}
