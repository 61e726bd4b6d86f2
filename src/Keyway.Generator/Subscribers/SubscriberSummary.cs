namespace Keyway.Generator.Subscribers;

/// <summary>What is known of a subscriber in other assemblies too, where its class may not be visible.</summary>
/// <param name="Assembly">The name of the class's assembly.</param>
/// <param name="ClassName">The class with its namespace, and with no type parameters: <c>Example.Mailer</c>.</param>
/// <param name="EventsInterface">The name of its first events interface: <c>IOrderEvents</c>.</param>
/// <param name="Schema">The name of that interface's schema: <c>Shop</c>.</param>
/// <param name="IsListed">Whether the assembly's generated method registers the class.</param>
internal sealed record SubscriberSummary(
    string Assembly,
    string ClassName,
    string EventsInterface,
    string Schema,
    bool IsListed
)
{
    /// <summary>The class's own name: <c>Mailer</c>.</summary>
    public string Name => ClassName.Substring(ClassName.LastIndexOf('.') + 1);

    /// <summary>The generated method of the class's assembly: <c>AddBillingSubscribers</c>.</summary>
    public string AddMethod => $"Add{Identifiers.PascalCase(Assembly)}Subscribers";
}
