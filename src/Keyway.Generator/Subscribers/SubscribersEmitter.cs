using Keyway.Generator.Emitting;
using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Subscribers;

/// <summary>
/// Emits the method that registers a project's subscribers, such as <c>AddBillingSubscribers</c>, and the project's
/// <see cref="LibraryNotes"/>. The snapshots Subscribers.verified.cs and Notes.verified.cs show the output.
/// </summary>
internal static class SubscribersEmitter
{
    private const string Namespace = "Microsoft.Extensions.DependencyInjection";
    private const string ServiceCollection = $"global::{Namespace}.IServiceCollection";
    private const string Lifetime = $"global::{Namespace}.ServiceLifetime";

    /// <param name="listed">The classes that the method registers. There is at least one.</param>
    public static SourceText EmitAddMethod(EquatableArray<SubscriberClass> listed)
    {
        SubscriberSummary any = listed[0].Summary;
        SourceWriter writer = SourceWriter.StartFile(listed.SelectMany(subscriber => subscriber.WarningIds).Distinct());
        writer.BlankLine();
        writer.Line($"namespace {Namespace};");

        writer.BlankLine();
        writer.Summary($"Registers the subscribers of {DocComments.Code(any.Assembly)} in a container.");
        writer.Line(EmittedAttributes.GeneratedCode);
        writer.Line(EmittedAttributes.HiddenFromEditor);
        writer.OpenBlock($"public static class {Identifiers.PascalCase(any.Assembly)}KeywaySubscribers");

        writer.Summary(
            $"Registers the subscriber classes of {DocComments.Code(any.Assembly)}. "
                + "A class that is also registered by hand runs once."
        );
        writer.Param("services", "The application's services.");
        writer.Param("lifetime", "The lifetime of the classes that have no registration of their own.");
        writer.Line($"public static {ServiceCollection} {any.AddMethod}(");
        writer.Line($"    this {ServiceCollection} services,");
        writer.OpenBlock($"    {Lifetime} lifetime = {Lifetime}.Scoped)");
        foreach (SubscriberClass subscriber in listed)
        {
            string events = string.Join(", ", subscriber.EventsInterfaces.Select(name => $"typeof({name})"));
            writer.Line(
                $"{RuntimeNames.Helpers}.AddSubscriber(services, typeof({subscriber.FullName}), [{events}], lifetime);"
            );
        }

        writer.Line("return services;");
        return writer.Finish();
    }

    public static SourceText EmitNotes(LibraryNotes notes)
    {
        SourceWriter writer = SourceWriter.StartPlainFile();
        writer.Line("// The build of an application reads these, to warn of a subscriber that nothing registers.");
        foreach (SubscriberSummary subscriber in notes.Unregistered)
        {
            string[] names = [subscriber.ClassName, subscriber.EventsInterface, subscriber.Schema];
            string texts = string.Join(", ", names.Select(Identifiers.Literal));
            string isListed = subscriber.IsListed ? "true" : "false";
            writer.Line($"[assembly: {RuntimeNames.CompilerServices}.UnregisteredSubscriber({texts}, {isListed})]");
        }

        foreach (string name in notes.Registered)
        {
            writer.Line($"[assembly: {RuntimeNames.CompilerServices}.Registers({Identifiers.Literal(name)})]");
        }

        return writer.Finish();
    }
}
