using System.Text.Json.Serialization;

namespace Keyway.Transport.Tests;

/// <summary>As much of the Model Context Protocol as the tests need. Both sides use the one schema.</summary>
[Schema]
public sealed partial class McpParts;

public sealed record McpEmpty;

public sealed record McpParty(string Name, string Version);

public sealed record McpHello(string ProtocolVersion, Dictionary<string, McpEmpty> Capabilities, McpParty ClientInfo);

public sealed record McpWelcome(string ProtocolVersion, Dictionary<string, McpEmpty> Capabilities, McpParty ServerInfo);

public sealed record McpMeta(int ProgressToken);

public sealed record McpToolCall(string Name, [property: JsonPropertyName("_meta")] McpMeta Meta);

public sealed record McpText(string Text, string Type = "text");

public sealed record McpToolResult(McpText[] Content);

public sealed record McpProgress(int ProgressToken, int Progress);

public sealed record McpRoot(string Uri);

public sealed record McpRoots(McpRoot[] Roots);

[Path<McpParts>]
public interface IMcpRequests
{
    McpWelcome Initialize(McpHello hello);

    McpEmpty Ping();

    [Method("tools/call")]
    McpToolResult CallTool(McpToolCall toolCall);

    [Method("roots/list")]
    McpRoots ListRoots();
}

[Path<McpParts>]
[Events]
public interface IMcpNotifications
{
    [Method("notifications/initialized")]
    void Initialized();

    [Method("notifications/progress")]
    void Progressed(McpProgress progress);
}
