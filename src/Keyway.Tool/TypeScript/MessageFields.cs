namespace Keyway.Tool.TypeScript;

/// <summary>
/// The names of the two fields of the exported <c>Message</c> type, as <c>--message-fields</c> gives them. With
/// <c>method,arg</c>, a message is <c>{ method: "orders.get", arg: 7 }</c>.
/// </summary>
/// <param name="Name">The field that holds the action's name.</param>
/// <param name="Content">The field that holds the content.</param>
internal sealed record MessageFields(string Name, string Content)
{
    public bool AreDefault => Name == "name" && Content == "content";

    /// <summary>
    /// The TypeScript type of a message inside a result. Such a message always has the default fields, so it needs a
    /// type of its own if <c>Message</c> has other fields.
    /// </summary>
    public string CarriedMessageType => AreDefault ? "Message" : "CarriedMessage";

    public static MessageFields Parse(string option)
    {
        string[] names = option.Split(',');
        if (names.Length != 2 || names.Contains("") || names[0] == names[1])
        {
            throw new ToolException("--message-fields takes two different names, such as method,arg.");
        }

        return new MessageFields(names[0], names[1]);
    }
}
