namespace Keyway.Tool.Tests.Queue;

[Schema]
public sealed partial class Mill;

[Path<Mill>("sacks")]
public interface ISacks
{
    Task Grind(string grain, CancellationToken cancellationToken);
}

[Path<Mill>("sacks")]
[Events]
public interface ISackEvents
{
    void Filled(string grain);
}

/// <summary>Never finishes grinding "stone". All else fails for as long as the mill is jammed.</summary>
internal sealed class Miller : ISacks, ISackEvents
{
    public bool IsJammed { get; set; } = true;

    public TaskCompletionSource<string> Handled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Stuck { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task Grind(string grain, CancellationToken cancellationToken)
    {
        if (grain == "stone")
        {
            Stuck.TrySetResult();
            await Task.Delay(Timeout.Infinite, cancellationToken);
        }

        Filled(grain);
    }

    public void Filled(string grain)
    {
        if (IsJammed)
        {
            throw new FailureException("jammed", "The mill is jammed.");
        }

        Handled.TrySetResult(grain);
    }
}
