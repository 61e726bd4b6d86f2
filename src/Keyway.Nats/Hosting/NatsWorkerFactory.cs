using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Keyway.Nats;

/// <summary>
/// Makes a <see cref="NatsWorker"/> from an application's container. It throws if the worker could not serve what the
/// options ask for, so that the mistake shows at start-up.
/// </summary>
internal static class NatsWorkerFactory
{
    public static NatsWorker Create<TSchema>(IServiceProvider root, NatsWorkerOptions options)
        where TSchema : ISchema<TSchema>
    {
        // The worker's share of the schema is the actions of the chosen paths that this process can handle.
        var share = new WorkerShare(NatsTracing.SystemName, options.Paths);
        var gate = Gate.For(root.GetDispatcher<TSchema>(), options.Json, share: share);
        ThrowIfNothingToServe(gate, options.Paths, typeof(TSchema).Name);

        string service = options.Service ?? ApplicationName(root);
        var context = new WorkerContext(
            RegisteredConnection.Find(root),
            options,
            Subjects.Of<TSchema>(options),
            Subjects.Escape(service),
            gate,
            new WorkTracker()
        );
        return new NatsWorker(context);
    }

    private static void ThrowIfNothingToServe(Gate gate, IReadOnlyList<string>? chosenPaths, string schemaName)
    {
        HashSet<string> servedPaths = [.. gate.Actions.Select(served => served.Action.Path ?? "")];
        string? unservedPath = chosenPaths?.FirstOrDefault(path => !servedPaths.Contains(path));
        if (unservedPath is not null)
        {
            throw new InvalidOperationException(
                $"The worker is to serve the path \"{unservedPath}\", "
                    + $"but no action of {schemaName} there has a handler in this process."
            );
        }

        if (gate.Actions.Count == 0)
        {
            throw new InvalidOperationException(
                "The worker has nothing to serve: "
                    + $"no action of {schemaName} has a handler or a subscriber in this process."
            );
        }
    }

    private static string ApplicationName(IServiceProvider root)
    {
        string? nameFromHost = root.GetService<IHostEnvironment>()?.ApplicationName;
        return nameFromHost ?? Assembly.GetEntryAssembly()?.GetName().Name ?? "default";
    }
}
