using System.Diagnostics;

namespace Keyway;

/// <summary>
/// The middleware that <see cref="ValidationExtensions.UseValidation"/> adds. It checks a call's content with a
/// <see cref="ValidationWalk"/>, and throws <see cref="InvalidContentException"/> in place of running the handler.
/// </summary>
/// <param name="book">Has the rules of the schema's types.</param>
/// <param name="rulesByAction">
/// The rules of each content parameter, by action index. <see cref="Prepare"/> fills it.
/// </param>
/// <param name="enumRule">Which values the enums in a content may have.</param>
[DebuggerNonUserCode]
[StackTraceHidden]
internal sealed class ValidationMiddleware(RuleBook book, MemberRules?[] rulesByAction, EnumRule enumRule)
    : IActionMiddleware
{
    /// <summary>
    /// Reads an action's rules before its first call, and tells whether its content can break any. If not, the action's
    /// calls skip this middleware.
    /// </summary>
    public bool Prepare(ActionInfo action)
    {
        if (action.ContentType is null)
        {
            return false;
        }

        MemberRules rules = book.ReadContent(action);
        rulesByAction[action.Index] = rules;
        bool mustRefuseNull = !rules.Type.IsValueType && !action.AcceptsNull;
        return rules.HasRules || rules.HasEnums || mustRefuseNull;
    }

    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call)
    {
        MemberRules rules = rulesByAction[call.Action.Index]!;
        bool checksEnums = rules.HasEnums && enumRule != EnumRule.Any;
        if (rules.HasRules || checksEnums)
        {
            var walk = new ValidationWalk(book, call.Action, call.Services);
            if (walk.Run(rules, call.Content, enumRule) is { } faultsByField)
            {
                throw new InvalidContentException(call.Action, faultsByField);
            }
        }

        // This comes after the rules, so that a [Required] on the parameter reports a null in its own words. The empty
        // key stands for the content itself, and not for one of its fields.
        if (call.Content is null && !call.Action.AcceptsNull)
        {
            var nullContent = new KeyValuePair<string, string[]>(key: "", ["The value is null."]);
            throw new InvalidContentException(call.Action, [nullContent]);
        }

        return call.NextAsync();
    }
}
