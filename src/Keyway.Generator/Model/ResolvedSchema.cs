namespace Keyway.Generator.Model;

/// <summary>
/// A schema together with the actions of all its path types, their C# names and their links' targets. It is all that
/// the emitters need. The examples are for the action <c>orders.create</c> of the schema <c>Shop</c>, and leave out the
/// namespace.
/// </summary>
/// <param name="Model">What is known from the schema class alone.</param>
/// <param name="Actions">The actions, in the order of their indexes.</param>
/// <param name="BrokenActions">The methods that were meant as actions but have an error.</param>
/// <param name="HandlerTable">The properties of the handler table, in the order that the runtime expects.</param>
/// <param name="WarningIds">The ids, such as those of [Experimental], that generated files disable.</param>
internal sealed record ResolvedSchema(
    SchemaModel Model,
    EquatableArray<ResolvedAction> Actions,
    EquatableArray<BrokenAction> BrokenActions,
    EquatableArray<HandlerTableEntry> HandlerTable,
    EquatableArray<string> WarningIds
)
{
    /// <summary>The action's key: <c>Shop.Orders.Create</c>.</summary>
    public string KeyOf(ResolvedAction action) => $"{Model.FullName}.{action.MemberPath}";

    /// <summary>The action's message type: <c>ShopMessage.Orders.Create</c>.</summary>
    public string MessageTypeOf(ResolvedAction action) =>
        Model.FullNameOfSibling(Model.MessagesName) + "." + action.MemberPath;

    /// <summary>The class that the action's key is an instance of: <c>ShopKeyTypes.Orders_Create</c>.</summary>
    public string KeyClassOf(ResolvedAction action) =>
        Model.FullNameOfSibling(Model.KeyTypesName) + "." + action.KeyClassName;

    /// <summary>The type arguments of the action's key and message: <c>&lt;Shop, NewOrder, Order&gt;</c>.</summary>
    public string TypeArgumentsOf(ResolvedAction action) =>
        $"<{Model.FullName}, {action.Model.ContentOrNone}, {action.Model.ResultOrNone}>";

    /// <summary>The type that a key is declared with. Users see the key's own class only if it has links.</summary>
    public string DeclaredKeyTypeOf(ResolvedAction action) =>
        action.HasLinks ? KeyClassOf(action) : "global::Keyway.Key" + TypeArgumentsOf(action);
}
