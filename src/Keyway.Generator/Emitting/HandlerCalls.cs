using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>Spells the expression with which a generated key calls the user's method.</summary>
internal static class HandlerCalls
{
    /// <summary>A call such as <c>((Orders)handler).Get(content)</c>. A static method ignores the handler.</summary>
    public static string CallOn(string handlerExpression, ActionModel action)
    {
        // CalledOn is the full name of the type that introduces the method.
        string receiver = action.IsStatic ? action.CalledOn : $"(({action.CalledOn}){handlerExpression})";
        string method = Identifiers.Escape(action.MethodName);
        return $"{receiver}.{method}({action.CallArguments})";
    }

    /// <summary>Wraps a call so that it gives a <c>ValueTask&lt;TResult&gt;</c>. The method must not be void.</summary>
    public static string AsValueTask(string call, ReturnShape returns) =>
        returns switch
        {
            ReturnShape.Value => $"new(result: {call})",
            ReturnShape.TaskOfValue => $"new(task: {call})",
            ReturnShape.TaskOfNothing => $"{RuntimeNames.Helpers}.WithNoResult({call})",

            // The method returns a ValueTask<TResult> already.
            _ => call,
        };
}
