namespace Keyway;

/// <summary>
/// Publishes values as events, for code that cannot see a schema. The publisher in a container reaches every schema
/// that is registered there. A dispatcher is a publisher for its own schema.
/// </summary>
public interface IEventPublisher
{
    /// <summary>
    /// Raises each event whose content type the value has, base types and interfaces included. The events run one by
    /// one: schemas in the order of their registration, and a schema's events in the order of
    /// <see cref="SchemaInfo{TSchema}.Actions"/>. Each runs even if another fails. One failure is thrown unchanged, and
    /// several as an <see cref="AggregateException"/>.
    /// </summary>
    /// <param name="fact">The value, such as a domain event that an entity has collected.</param>
    /// <param name="cancellationToken">Passed to the subscribers.</param>
    /// <exception cref="InvalidOperationException">No event takes the value.</exception>
    ValueTask PublishAsync(object fact, CancellationToken cancellationToken = default);
}
