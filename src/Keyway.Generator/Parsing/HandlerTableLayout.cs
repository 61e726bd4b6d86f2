using Keyway.Generator.Model;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Lists and names the properties of the generated handler table. A property is named for its path type, without an
/// interface's I: <c>IOrders</c> gives <c>Orders</c>. Types that would share a name gain the names of the types and
/// namespaces around them, nearest first, until they differ: <c>CreateOrder.Handler</c> gives
/// <c>CreateOrderHandler</c>.
/// </summary>
internal static class HandlerTableLayout
{
    /// <summary>One entry for each path type that needs an instance.</summary>
    public static EquatableArray<HandlerTableEntry> For(SchemaModel schema, IEnumerable<PathTypeModel> pathTypes)
    {
        // The names become properties of two generated classes, such as ShopHandlers and ShopImplementations. C# allows
        // no property to be named like its class, or like a method of that class.
        HashSet<string> taken = [schema.HandlersName, schema.ImplementationsName, "ToDispatcher", "CreateDispatcher"];

        List<HandlerTableEntry> entries = [];
        IEnumerable<PathTypeModel> withInstance = pathTypes.Where(type => type.Kind != PathTypeKind.StaticClass);
        foreach (IGrouping<string, PathTypeModel> namesakes in withInstance.GroupBy(PlainName))
        {
            Func<PathTypeModel, string> nameOf = ChooseNaming([.. namesakes]);
            foreach (PathTypeModel pathType in namesakes)
            {
                string name = Identifiers.Escape(TakeFreeName(nameOf(pathType), taken));
                entries.Add(new HandlerTableEntry(name, pathType.Path, pathType.Type, pathType.Kind));
            }
        }

        return entries.ToEquatable();
    }

    /// <summary>
    /// Returns a function that gives each of the types a different name, with as few qualifiers as possible. A
    /// qualifier is the name of a namespace or a type around the path type.
    /// </summary>
    private static Func<PathTypeModel, string> ChooseNaming(List<PathTypeModel> namesakes)
    {
        int maxQualifierCount = namesakes.Max(pathType => pathType.Qualifiers.Count);
        foreach (int qualifierCount in Enumerable.Range(0, maxQualifierCount + 1))
        {
            Func<PathTypeModel, string> nameOf = pathType => QualifiedName(pathType, qualifierCount);
            bool allDiffer = namesakes.Select(nameOf).Distinct().Count() == namesakes.Count;
            if (allDiffer)
            {
                return nameOf;
            }
        }

        // No qualifier tells IOrders from Orders in one namespace, so the interface keeps its I.
        return pathType => pathType.Name;
    }

    private static string TakeFreeName(string wanted, HashSet<string> taken)
    {
        string name = wanted;
        while (taken.Contains(name))
        {
            name += "_";
        }

        taken.Add(name);
        return name;
    }

    private static string QualifiedName(PathTypeModel pathType, int qualifierCount)
    {
        int unusedCount = Math.Max(0, pathType.Qualifiers.Count - qualifierCount);
        IEnumerable<string> nearestQualifiers = pathType.Qualifiers.Skip(unusedCount);
        return string.Concat(nearestQualifiers) + PlainName(pathType);
    }

    private static string PlainName(PathTypeModel pathType)
    {
        string name = pathType.Name;
        bool hasInterfacePrefix = pathType.IsInterface && name.Length > 1 && name[0] == 'I' && char.IsUpper(name[1]);
        return hasInterfacePrefix ? name.Substring(1) : name;
    }
}
