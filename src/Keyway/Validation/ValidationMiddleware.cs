using System.ComponentModel.DataAnnotations;
using System.Diagnostics;

namespace Keyway;

[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ValidationMiddleware(RuleBook book, int actionCount) : IActionMiddleware
{
    // By action index: the attributes on the method's parameter.
    private readonly MemberRules?[] _parameters = new MemberRules?[actionCount];

    /// <summary>Reads an action's rules, and tells whether it can have any.</summary>
    public bool Prepare(ActionInfo action)
    {
        if (action.ContentParameter is not { } parameter)
        {
            return false;
        }

        ValidationAttribute[] attributes = [.. parameter.GetCustomAttributes(inherit: true).OfType<ValidationAttribute>()];
        Type type = parameter.ParameterType;
        var rules = new MemberRules("", parameter.Name ?? "content", type, Get: null, attributes, DisplayName: null, book.MayHaveRules(type, action));
        _parameters[action.Index] = rules;
        return rules.Attributes.Length > 0 || rules.Descends;
    }

    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call)
    {
        var walk = new ValidationWalk(book, call.Action, call.Services);
        object? content = call.Content;
        walk.Member(_parameters[call.Action.Index]!, owner: content ?? call.Action, content, path: "", depth: 0);
        return walk.Errors is { } errors ? throw new InvalidContentException(call.Action, errors) : call.NextAsync();
    }
}
