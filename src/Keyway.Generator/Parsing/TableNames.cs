using Keyway.Generator.Model;

namespace Keyway.Generator.Parsing;

/// <summary>Names the properties of the handler table.</summary>
internal static class TableNames
{
    /// <summary>
    /// Each takes its type's name, less an interface's I. Types that would share a name gain their containing types and
    /// namespaces, nearest first, until they differ: CreateOrder.Handler becomes CreateOrderHandler.
    /// </summary>
    public static EquatableArray<TableEntry> For(SchemaModel schema, IEnumerable<PathTypeModel> pathTypes)
    {
        List<PathTypeModel> entries = [.. pathTypes.Where(pathType => pathType.Kind != PathKind.StaticClass)];
        HashSet<string> used = [schema.HandlersName, schema.ImplementationsName, "ToDispatcher", "CreateDispatcher"];
        return entries
            .GroupBy(PlainName)
            .SelectMany(group =>
            {
                int longest = group.Max(pathType => pathType.NameParts.Count);
                int depth = Enumerable
                    .Range(0, longest + 1)
                    .First(depth =>
                        depth == longest
                        || group.Select(pathType => Qualified(pathType, depth)).Distinct().Count() == group.Count()
                    );
                return group.Select(pathType =>
                {
                    // IOrders and Orders in one namespace: no qualifier helps, so the interface keeps its I.
                    string name = depth == longest ? pathType.Name : Qualified(pathType, depth);
                    while (!used.Add(name))
                    {
                        name += "_";
                    }

                    return new TableEntry(Identifiers.Escape(name), pathType.Path, pathType.Type, pathType.Kind);
                });
            })
            .ToEquatable();
    }

    private static string PlainName(PathTypeModel pathType) =>
        pathType.IsInterface && pathType.Name is ['I', var second, ..] && char.IsUpper(second)
            ? pathType.Name.Substring(1)
            : pathType.Name;

    private static string Qualified(PathTypeModel pathType, int depth) =>
        string.Concat(pathType.NameParts.Take(pathType.NameParts.Count - 1).Reverse().Take(depth).Reverse())
        + PlainName(pathType);
}
