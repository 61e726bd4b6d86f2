using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Groups generated members by path. The keys and the message types are laid out alike: each path has a static class,
/// such as <c>Orders</c> in <c>Shop.Orders.Create</c>. An action without a path is "at the root", and its member stands
/// outside those classes, as in <c>Shop.Ping</c>.
/// </summary>
internal static class PathClasses
{
    /// <summary>Writes one member for each action, inside the class of its path.</summary>
    /// <param name="writer">The file to write to.</param>
    /// <param name="schema">The schema whose actions are written.</param>
    /// <param name="pluralNoun">What the members are, such as "keys", for the summary of each path's class.</param>
    /// <param name="emitMember">Writes the member of one action.</param>
    public static void Emit(
        SourceWriter writer,
        ResolvedSchema schema,
        string pluralNoun,
        Action<ResolvedAction> emitMember
    )
    {
        foreach (IEnumerable<ResolvedAction> actionsOfPath in schema.Actions.GroupBy(action => action.PathClassName))
        {
            ResolvedAction first = actionsOfPath.First();
            if (first.IsAtRoot)
            {
                EmitMembers(writer, actionsOfPath, emitMember);
                continue;
            }

            writer.BlankLine();
            writer.Summary($"The {pluralNoun} of the path {DocComments.Code(first.Path!)}.");
            writer.OpenBlock($"public static partial class {first.PathClassName}");
            EmitMembers(writer, actionsOfPath, emitMember);
            writer.CloseBlock();
        }
    }

    private static void EmitMembers(
        SourceWriter writer,
        IEnumerable<ResolvedAction> actions,
        Action<ResolvedAction> emitMember
    )
    {
        foreach (ResolvedAction action in actions)
        {
            writer.BlankLine();
            emitMember(action);
        }
    }
}
