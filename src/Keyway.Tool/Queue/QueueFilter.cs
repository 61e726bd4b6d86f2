namespace Keyway.Tool.Queue;

/// <summary>The actions and the services that a command is limited to. An empty list limits nothing.</summary>
internal sealed record QueueFilter(string[] Actions, string[] Services)
{
    public bool IsEmpty => Actions.Length == 0 && Services.Length == 0;

    public bool AdmitsAction(string action) => Actions.Length == 0 || Actions.Contains(action);

    public bool Admits(string action, string? service) =>
        AdmitsAction(action) && (Services.Length == 0 || Services.Contains(service));
}
