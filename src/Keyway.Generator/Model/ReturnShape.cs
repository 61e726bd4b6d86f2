namespace Keyway.Generator.Model;

/// <summary>How an action's method returns. Generated code turns each case into a ValueTask in its own way.</summary>
internal enum ReturnShape
{
    /// <summary>The method returns <c>void</c>.</summary>
    Void,

    /// <summary>The method returns its result directly.</summary>
    Value,

    /// <summary>The method returns <c>Task&lt;TResult&gt;</c>.</summary>
    TaskOfValue,

    /// <summary>The method returns <c>ValueTask&lt;TResult&gt;</c>.</summary>
    ValueTaskOfValue,

    /// <summary>The method returns a plain <c>Task</c> or <c>ValueTask</c>.</summary>
    TaskOfNothing,
}
