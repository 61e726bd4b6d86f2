using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Subscribers;

/// <summary>
/// What libraries tell the build of an application about subscribers. Only that build can know that nothing registers a
/// subscriber, but it cannot see the code of its libraries. So each library writes these notes as assembly attributes.
/// </summary>
/// <param name="Unregistered">The subscribers that their own library does not register.</param>
/// <param name="Registered">The schemas that a library registers, and the subscribers of other libraries.</param>
internal sealed record LibraryNotes(EquatableArray<SubscriberSummary> Unregistered, EquatableArray<string> Registered)
{
    private static readonly LibraryNotes None = new(
        EquatableArray<SubscriberSummary>.Empty,
        EquatableArray<string>.Empty
    );

    public bool IsEmpty => Unregistered.Count == 0 && Registered.Count == 0;

    /// <summary>The notes that this project should write.</summary>
    /// <param name="project">The project.</param>
    /// <param name="subscribers">Its subscribers.</param>
    /// <param name="schemasWithEvents">The names of its schemas that have events.</param>
    public static LibraryNotes For(
        Compilation project,
        IReadOnlyList<SubscriberClass> subscribers,
        IEnumerable<string> schemasWithEvents
    )
    {
        if (project.Kind() != ProjectKind.Library)
        {
            return None;
        }

        var search = new RegistrationSearch(project);
        EquatableArray<SubscriberSummary> ofOthers = OfReferences(project).Unregistered;
        IEnumerable<string> schemas = ofOthers
            .Concat(subscribers.Select(subscriber => subscriber.Summary))
            .Select(subscriber => subscriber.Schema)
            .Concat(schemasWithEvents)
            .Distinct();

        IEnumerable<SubscriberClass> unregistered = subscribers.Where(subscriber => !search.MayRegister(subscriber));
        IEnumerable<string> registered = schemas
            .Where(search.RegistersSchema)
            .Concat(ofOthers.Where(search.MayRegister).Select(subscriber => subscriber.ClassName));
        return new(unregistered.Select(subscriber => subscriber.Summary).ToEquatable(), registered.ToEquatable());
    }

    /// <summary>The notes of all libraries that a project references, taken together.</summary>
    public static LibraryNotes OfReferences(Compilation project)
    {
        IAssemblySymbol[] libraries = [.. project.SourceModule.ReferencedAssemblySymbols.Where(UsesKeyway)];
        IEnumerable<string> registered = libraries
            .SelectMany(library => library.FindAttributes(MetadataNames.RegistersAttribute))
            .Select(note => TextOf(note, 0));
        return new(libraries.SelectMany(UnregisteredIn).ToEquatable(), registered.ToEquatable());
    }

    private static IEnumerable<SubscriberSummary> UnregisteredIn(IAssemblySymbol library)
    {
        foreach (AttributeData note in library.FindAttributes(MetadataNames.UnregisteredSubscriberAttribute))
        {
            yield return new(library.Name, TextOf(note, 0), TextOf(note, 1), TextOf(note, 2), note.Argument(3) is true);
        }
    }

    private static bool UsesKeyway(IAssemblySymbol library) =>
        library.Modules.SelectMany(module => module.ReferencedAssemblies).Any(used => used.Name == "Keyway");

    private static string TextOf(AttributeData note, int index) => note.Argument(index) as string ?? "";
}
