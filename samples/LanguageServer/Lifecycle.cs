using Keyway;

namespace LanguageServer;

public enum Stage
{
    New,
    Running,
    ShutDown,
}

[Path<Server>]
public sealed class Lifecycle
{
    private readonly TaskCompletionSource _exited = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Stage Stage { get; private set; }

    public Task Exited => _exited.Task;

    public InitializeResult Initialize()
    {
        Stage = Stage.Running;
        return new(new(TextDocumentSync: 1, HoverProvider: true), new("keyway-words"));
    }

    public void Shutdown() => Stage = Stage.ShutDown;

    public void Exit() => _exited.TrySetResult();
}

/// <summary>
/// Refuses calls before initialize and after shutdown. A failure's code that is a number is sent as that number.
/// </summary>
public sealed class InOrder(Lifecycle lifecycle) : IActionMiddleware
{
    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call) =>
        lifecycle.Stage switch
        {
            Stage.New when call.Action != Server.Initialize => throw new FailureException(
                "-32002",
                "The server has not been initialized."
            ),
            Stage.ShutDown => throw new FailureException("-32600", "The server has been shut down."),
            _ => call.NextAsync(),
        };
}
