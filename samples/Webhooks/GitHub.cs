using System.Text.Json.Serialization;
using Keyway;

namespace Webhooks;

/// <summary>The GitHub deliveries that this program handles.</summary>
[Schema(JsonContext = typeof(GitHubJson))]
public sealed partial class GitHub;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(IssueEvent))]
[JsonSerializable(typeof(LabelEvent))]
[JsonSerializable(typeof(CommentEvent))]
[JsonSerializable(typeof(PullRequestEvent))]
[JsonSerializable(typeof(ReviewEvent))]
[JsonSerializable(typeof(ReleaseEvent))]
[JsonSerializable(typeof(StarEvent))]
[JsonSerializable(typeof(WorkflowRunEvent))]
[JsonSerializable(typeof(CheckRunEvent))]
[JsonSerializable(typeof(PushEvent))]
[JsonSerializable(typeof(RefEvent))]
[JsonSerializable(typeof(ForkEvent))]
internal sealed partial class GitHubJson : JsonSerializerContext;
