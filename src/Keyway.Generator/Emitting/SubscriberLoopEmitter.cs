using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the body of the method that calls an event's subscribers. The generated loop goes on while each subscriber
/// completes at once. At the first one that waits or throws, the runtime's <c>FinishAsync</c> takes over. The loop is
/// generated because the same loop in shared generic code is several times slower.
/// </summary>
internal static class SubscriberLoopEmitter
{
    // This many subscribers are called before the loop, each from its own line. Such a line usually sees only one class
    // of subscriber, so the JIT can turn its virtual call into a direct one.
    private const int UnrolledSubscribers = 3;

    public static void Emit(SourceWriter writer, ResolvedAction action)
    {
        string callNext = $$"""{ {{CallSubscriber(action.Model)}} i++; }""";

        writer.Line($"var subscribers = ({action.PathType.FullName}[])handler;");
        writer.Line("int i = 0;");
        writer.OpenBlock("try");
        writer.Line("// The first subscribers each have a call of their own, which the JIT can bind to their class.");
        for (int i = 0; i < UnrolledSubscribers; i++)
        {
            writer.Line($"if (i < subscribers.Length) {callNext}");
        }

        writer.Line($"while (i < subscribers.Length) {callNext}");
        writer.Line("return default;");
        writer.CloseBlock();

        writer.OpenBlock("catch (global::System.Exception error)");
        writer.Line(HandOverToRuntime("global::System.Threading.Tasks.Task.FromException(error)"));
        writer.CloseBlock();
    }

    /// <summary>
    /// The statement that calls the subscriber at <c>i</c>, and leaves the loop if it must be awaited.
    /// </summary>
    private static string CallSubscriber(ActionModel action)
    {
        string call = HandlerCalls.CallOn("subscribers[i]", action);
        if (action.Returns == ReturnShape.Void)
        {
            return $"{call};";
        }

        return $"if (!{RuntimeNames.Helpers}.IsDone({call}, out var pending)) " + HandOverToRuntime("pending");
    }

    /// <summary>
    /// The statement that leaves the rest to <c>FinishAsync</c>, which awaits the task of the subscriber at <c>i</c>
    /// and calls the later subscribers.
    /// </summary>
    private static string HandOverToRuntime(string pendingTask) =>
        $"return FinishAsync({pendingTask}, subscribers, i, content, cancellationToken);";
}
