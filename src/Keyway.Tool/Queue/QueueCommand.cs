using System.CommandLine;
using Keyway.Nats;
using NATS.Client.Core;
using static Keyway.Tool.Queue.QueueArguments;

namespace Keyway.Tool.Queue;

/// <summary>What a subcommand does once it is connected. It gives the exit code.</summary>
internal delegate Task<int> QueueTask(RemoteQueue queue, CancellationToken cancellationToken);

/// <summary>
/// The command <c>keyway queue</c>. Each subcommand first checks its arguments and gives a <see cref="QueueTask"/>.
/// This class then connects, finds the queue, runs the task, and prints any error.
/// </summary>
internal static class QueueCommand
{
    public const string Name = "queue";

    public static Command Create()
    {
        Command backlog = new("backlog", "Shows how many messages each action has waiting, in progress and dead.")
        {
            Actions,
            Services,
        };
        Command list = new("list", "Lists the dead letters, oldest first.") { Actions, Services };
        Command show = new("show", "Shows a dead letter, with its headers and its content.") { Id, Raw };
        Command replay = new("replay", "Enqueues dead letters again, and then removes them.")
        {
            Ids,
            All,
            Actions,
            Services,
            AllowMessageLoss,
        };
        Command discard = new("discard", "Removes dead letters for good.") { Ids, All, Actions, Services };

        var queue = new Command(Name, "Shows the backlog of durable messages on NATS, and tends dead letters.")
        {
            WithTask(backlog, ReadingTasks.Backlog),
            WithTask(list, ReadingTasks.List),
            WithTask(show, ReadingTasks.Show),
            WithTask(replay, RemovalTask.Replay),
            WithTask(discard, RemovalTask.Discard),
            Prefix,
            Domain,
            Json,
        };
        ConnectionArguments.AddTo(queue);
        return queue;
    }

    private static Command WithTask(Command command, Func<ParseResult, QueueTask> prepare)
    {
        command.SetAction((parsed, cancellationToken) => RunAsync(parsed, prepare, cancellationToken));
        return command;
    }

    private static async Task<int> RunAsync(
        ParseResult parsed,
        Func<ParseResult, QueueTask> prepare,
        CancellationToken cancellationToken
    )
    {
        try
        {
            QueueTask task = prepare(parsed);
            return await ConnectAndRunAsync(parsed, task, cancellationToken);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return ExitCodes.Interrupted;
        }
        catch (Exception exception) when (QueueErrors.IsForUserToMend(exception))
        {
            QueueErrors.Print(exception.Message);
            return ExitCodes.Failed;
        }
    }

    private static async Task<int> ConnectAndRunAsync(
        ParseResult parsed,
        QueueTask task,
        CancellationToken cancellationToken
    )
    {
        NatsOptions options = ReadOptions(parsed);
        using var log = new FailureLog();
        await using var connection = new NatsConnection(ConnectionArguments.Read(parsed) with { LoggerFactory = log });

        // A request that is not permitted gets no answer. The server gives the cause apart, on the connection.
        string? complaint = null;
        connection.ServerError += (_, error) =>
        {
            complaint = $" The server said: {error.Error}";
            return ValueTask.CompletedTask;
        };

        await Connector.OpenAsync(connection, log, cancellationToken);
        try
        {
            RemoteQueue queue = await RemoteQueue.FindAsync(
                connection,
                options,
                parsed.GetValue(Prefix),
                cancellationToken
            );
            return await task(queue, cancellationToken);
        }
        catch (Exception exception) when (QueueErrors.IsForUserToMend(exception))
        {
            throw new ToolException(QueueErrors.Explain(exception, options.JetStreamDomain) + complaint);
        }
    }
}
