using System.ComponentModel.DataAnnotations;
using System.Diagnostics;

namespace Keyway;

[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ValidationMiddleware(RuleBook book, int actionCount) : IActionMiddleware
{
    // By action index: the rules of the method's parameter.
    private readonly MemberRules?[] _parameters = new MemberRules?[actionCount];

    /// <summary>Reads an action's rules, and tells whether its content can break any.</summary>
    public bool Prepare(ActionInfo action)
    {
        if (action.ContentParameter is not { } parameter)
        {
            return false;
        }

        ValidationAttribute[] attributes = [.. parameter.GetCustomAttributes(inherit: true).OfType<ValidationAttribute>()];
        Type type = parameter.ParameterType;
        var rules = new MemberRules("", parameter.Name ?? "content", type, Get: null, attributes, DisplayName: null, book.MayHaveRules(type, action), book.HasEnums(type));
        _parameters[action.Index] = rules;
        return !rules.IsEmpty || !(type.IsValueType || action.AcceptsNull);
    }

    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call)
    {
        if (call.Content is null && !call.Action.AcceptsNull)
        {
            throw new InvalidContentException(call.Action, [new("", ["The value is null."])]);
        }

        if (_parameters[call.Action.Index] is not { IsEmpty: false } rules)
        {
            return call.NextAsync();
        }

        var walk = new ValidationWalk(book, call.Action, call.Services);
        object? content = call.Content;
        walk.Member(rules, owner: content ?? call.Action, content, path: "", depth: 0, checksEnums: true);
        return walk.Errors is { } errors ? throw new InvalidContentException(call.Action, errors) : call.NextAsync();
    }
}
