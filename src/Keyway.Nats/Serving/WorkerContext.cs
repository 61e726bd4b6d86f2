using Microsoft.Extensions.Logging;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>What all the parts of one <see cref="NatsWorker"/> share.</summary>
/// <param name="Connection">The connection. The application owns it.</param>
/// <param name="Options">What to serve, and the limits.</param>
/// <param name="Subjects">The schema's subjects.</param>
/// <param name="Service">The name of the worker's service, escaped as a token of a subject.</param>
/// <param name="Gate">The only way to the handlers.</param>
/// <param name="Work">Runs the worker's tasks, and tells them when the worker stops.</param>
internal sealed record WorkerContext(
    INatsConnection Connection,
    NatsWorkerOptions Options,
    Subjects Subjects,
    string Service,
    Gate Gate,
    WorkTracker Work
)
{
    public ILogger Logger => Gate.Logger;
}
