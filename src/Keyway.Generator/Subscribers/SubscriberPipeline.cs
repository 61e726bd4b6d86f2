using System.Collections.Immutable;
using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Subscribers;

/// <summary>The part of the generator that finds a project's subscribers, and writes what is generated for them.</summary>
internal static class SubscriberPipeline
{
    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ResolvedSchema> schemas
    )
    {
        IncrementalValueProvider<EquatableArray<SubscriberClass>> subscribers = context
            .SyntaxProvider.CreateSyntaxProvider(HasBaseList, Parse)
            .Where(static subscriber => subscriber is not null)
            .Collect()
            .Select(static (found, _) => InOrderOfName(found!));

        IncrementalValuesProvider<EquatableArray<SubscriberClass>> listed = subscribers
            .SelectMany(static (all, _) => new[] { all.Where(one => one.Summary.IsListed).ToEquatable() })
            .Where(static classes => classes.Count > 0);
        context.RegisterSourceOutput(listed, static (output, classes) =>
            output.AddSource(GeneratedFiles.Subscribers, SubscribersEmitter.EmitAddMethod(classes))
        );

        IncrementalValueProvider<ImmutableArray<string>> schemasWithEvents = schemas
            .Where(static schema => schema.HandlerTable.Any(entry => entry.IsEvents))
            .Select(static (schema, _) => schema.Model.Name)
            .Collect();

        // This step runs after each edit, because any file may register a subscriber. It binds no code, and reads only
        // the files that have changed.
        IncrementalValuesProvider<LibraryNotes> notes = context
            .CompilationProvider.Combine(subscribers.Combine(schemasWithEvents))
            .SelectMany(
                static (input, _) => new[] { LibraryNotes.For(input.Left, input.Right.Left, input.Right.Right) }
            )
            .Where(static notes => !notes.IsEmpty);
        context.RegisterSourceOutput(notes, static (output, notes) =>
            output.AddSource(GeneratedFiles.LibraryNotes, SubscribersEmitter.EmitNotes(notes))
        );
    }

    private static bool HasBaseList(SyntaxNode node, CancellationToken _) =>
        node is ClassDeclarationSyntax { BaseList: not null } or RecordDeclarationSyntax { BaseList: not null };

    private static SubscriberClass? Parse(GeneratorSyntaxContext target, CancellationToken token)
    {
        var type = (INamedTypeSymbol)target.SemanticModel.GetDeclaredSymbol(target.Node, token)!;
        return SubscriberParser.Parse(type, target.SemanticModel.Compilation);
    }

    // A partial class is found once for each part that has a base list, so duplicates are removed.
    private static EquatableArray<SubscriberClass> InOrderOfName(IEnumerable<SubscriberClass> found) =>
        found.Distinct().OrderBy(subscriber => subscriber.FullName, StringComparer.Ordinal).ToEquatable();
}
