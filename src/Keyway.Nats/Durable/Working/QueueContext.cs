namespace Keyway.Nats;

/// <summary>What the parts of one <see cref="QueueServer"/> share.</summary>
/// <param name="Worker">What all parts of the worker share.</param>
/// <param name="Storage">The schema's streams.</param>
/// <param name="Places">The worker's room for durable messages.</param>
/// <param name="ActionCount">How many actions share that room.</param>
internal sealed record QueueContext(WorkerContext Worker, JetStreamStorage Storage, Places Places, int ActionCount);
