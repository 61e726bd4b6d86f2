using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Subscribers;

/// <summary>
/// Tells whether a project's code may register a subscriber. There are too many ways to do that to know them all, so
/// naming the class is enough. Names are compared as text: binding every method would double the time of a build.
/// </summary>
internal sealed class RegistrationSearch(Compilation project)
{
    // Code that lists the classes of an assembly uses one of these: reflection, Scrutor, Autofac, Lamar or DryIoc.
    private static readonly string[] WaysToScan =
    [
        "GetTypes",
        "GetExportedTypes",
        "DefinedTypes",
        "ExportedTypes",
        "AddClasses",
        "RegisterAssemblyTypes",
        "AddAllTypesOf",
        "RegisterMany",
    ];

    // With one of these, a scan finds subscribers without naming their interface.
    private static readonly string[] WaysToFindAnyInterface =
    [
        "AsImplementedInterfaces",
        "AsSelfWithInterfaces",
        "GetInterfaces",
        "ImplementedInterfaces",
        "RegisterMany",
    ];

    private NamesInFile[] Files => field ??= [.. project.SyntaxTrees.Where(IsOfUser).Select(NamesInFile.Of)];

    public bool MayRegister(SubscriberClass subscriber) =>
        subscriber.HasAttributeOfUser || MayRegister(subscriber.Summary);

    public bool MayRegister(SubscriberSummary subscriber) =>
        (subscriber.IsListed && Uses(subscriber.AddMethod)) || Uses(subscriber.Name) || MayScanFor(subscriber);

    /// <summary>The names by which code gives a schema its handlers: AddShop, and the table ShopHandlers.</summary>
    public static string[] WaysToRegister(string schema) => ["Add" + schema, schema + "Handlers"];

    public bool RegistersSchema(string schema) => WaysToRegister(schema).Any(Uses);

    private bool MayScanFor(SubscriberSummary subscriber)
    {
        if (!WaysToScan.Any(Uses))
        {
            return false;
        }

        return WaysToFindAnyInterface.Any(Uses) || Files.Any(file => file.AsksForType(subscriber.EventsInterface));
    }

    private bool Uses(string name) => Files.Any(file => file.Uses(name));

    private static bool IsOfUser(SyntaxTree file) => !GeneratedFiles.IsGenerated(file);
}
