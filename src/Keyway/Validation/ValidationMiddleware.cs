using System.ComponentModel.DataAnnotations;
using System.Diagnostics;

namespace Keyway;

[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ValidationMiddleware(RuleBook book, MemberRules?[] parametersByAction, EnumRule enums)
    : IActionMiddleware
{
    /// <summary>Reads an action's rules, and tells whether its content can break any.</summary>
    public bool Prepare(ActionInfo action)
    {
        if (action.ContentParameter is not { } parameter)
        {
            return false;
        }

        ValidationAttribute[] attributes =
        [
            .. parameter.GetCustomAttributes(inherit: true).OfType<ValidationAttribute>(),
        ];
        Type type = parameter.ParameterType;
        var rules = new MemberRules(
            "",
            parameter.Name ?? "content",
            type,
            Get: null,
            attributes,
            DisplayName: null,
            book.MayHaveRules(type, action),
            book.HasEnums(type)
        );
        parametersByAction[action.Index] = rules;
        return rules.HasRules || rules.HasEnums || !(type.IsValueType || action.AcceptsNull);
    }

    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call)
    {
        MemberRules rules = parametersByAction[call.Action.Index]!;
        if (rules.HasRules || (rules.HasEnums && enums != EnumRule.Any))
        {
            var walk = new ValidationWalk(book, call.Action, call.Services);
            object? content = call.Content;
            walk.Member(rules, owner: content ?? call.Action, content, path: "", depth: 0, enums);
            if (walk.Errors is { } errors)
            {
                throw new InvalidContentException(call.Action, errors);
            }
        }

        return call.Content is null && !call.Action.AcceptsNull
            ? throw new InvalidContentException(call.Action, [new("", ["The value is null."])])
            : call.NextAsync();
    }
}
