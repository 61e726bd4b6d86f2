namespace Keyway;

/// <summary>The content does not fit its action, as JSON or by a rule of validation. The handler did not run.</summary>
public sealed class InvalidContentException : InvalidMessageException
{
    /// <summary>Reports the faults that a validator found.</summary>
    /// <param name="action">The action that the content was meant for.</param>
    /// <param name="errors">The faults by field; the empty field is the content as a whole.</param>
    public InvalidContentException(ActionInfo action, IEnumerable<KeyValuePair<string, string[]>> errors)
        : this(action, new Dictionary<string, string[]>(errors)) { }

    internal InvalidContentException(
        ActionInfo action,
        string reason,
        IReadOnlyDictionary<string, string[]> errors,
        long? line = null,
        Exception? innerException = null
    )
        : base(reason, line, innerException)
    {
        Action = action;
        Errors = errors;
    }

    private InvalidContentException(ActionInfo action, Dictionary<string, string[]> errors)
        : this(action, Summarize(action, errors), errors) { }

    /// <summary>The action that the content was meant for.</summary>
    public ActionInfo Action { get; }

    /// <summary>
    /// The faults by field, named as in JSON: <c>lines[0].quantity</c>. The empty field is the content as a whole.
    /// </summary>
    public IReadOnlyDictionary<string, string[]> Errors { get; }

    /// <summary>
    /// Where in the message the fault is, such as <c>$.content.quantity</c>, if it was found in reading JSON.
    /// </summary>
    public string? JsonPath { get; internal init; }

    /// <summary>The type that was expected at <see cref="JsonPath"/>, if one was.</summary>
    public Type? ExpectedType { get; internal init; }

    /// <summary>
    /// Whether the only fault is that the JSON has a string in place of the <see cref="ExpectedType"/>, such as
    /// <c>"two"</c> in place of a number.
    /// </summary>
    internal bool IsMisplacedString { get; init; }

    private static string Summarize(ActionInfo action, Dictionary<string, string[]> errors)
    {
        const int MaxFieldsShown = 5;
        string faults = string.Join(' ', errors.Take(MaxFieldsShown).Select(DescribeField));
        return $"The content of {action} is not valid. {ErrorText.Tame(faults)}";
    }

    private static string DescribeField(KeyValuePair<string, string[]> field)
    {
        string faults = string.Join(' ', field.Value);
        return field.Key.Length == 0 ? faults : $"{field.Key}: {faults}";
    }
}
