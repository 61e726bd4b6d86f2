using System.Reflection;
using System.Runtime.Loader;

namespace Keyway.Tool.Loading;

/// <summary>
/// Finds the schema class to export. It looks in the user's assembly first. If nothing there fits, it also looks in the
/// assemblies that the user's assembly references, because a host usually has its schemas in other projects.
/// </summary>
internal static class SchemaFinder
{
    /// <param name="assembly">The user's assembly.</param>
    /// <param name="name">The short or full name that --schema gave, or null to take the only schema.</param>
    public static Type Find(Assembly assembly, string? name)
    {
        List<Type> schemas = [.. SchemasIn(assembly)];
        if (!schemas.Exists(Fits))
        {
            schemas.AddRange(ReferencesBeside(assembly).SelectMany(SchemasIn));
        }

        if (schemas.Count == 0)
        {
            throw new ToolException($"{assembly.GetName().Name} has no class marked [Schema], and references none.");
        }

        string known = string.Join(", ", schemas.Select(FullName).Order(StringComparer.Ordinal));
        return schemas.FindAll(Fits) switch
        {
            [var only] => only,
            [] => throw new ToolException($"There is no schema called {name}. There is {known}."),
            _ => throw new ToolException($"There are several schemas: {known}. Choose one with --schema."),
        };

        bool Fits(Type schema) => name is null || schema.Name == name || FullName(schema) == name;
    }

    /// <summary>The name as C# spells it, with a dot before a nested class.</summary>
    private static string FullName(Type type) => type.FullName!.Replace('+', '.');

    /// <summary>Loads the assemblies that this one references and that lie in the same folder.</summary>
    private static IEnumerable<Assembly> ReferencesBeside(Assembly assembly)
    {
        string folder = Path.GetDirectoryName(assembly.Location)!;
        AssemblyLoadContext context = AssemblyLoadContext.GetLoadContext(assembly)!;
        return assembly
            .GetReferencedAssemblies()
            .Where(reference => File.Exists(Path.Combine(folder, reference.Name + ".dll")))
            .Select(context.LoadFromAssemblyName);
    }

    private static IEnumerable<Type> SchemasIn(Assembly assembly)
    {
        bool usesKeyway = assembly.GetReferencedAssemblies().Any(reference => reference.Name == "Keyway");
        return usesKeyway ? LoadableTypesIn(assembly).Where(IsSchema) : [];
    }

    private static IEnumerable<Type> LoadableTypesIn(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partlyLoaded)
        {
            // The rest of an application may need something that is not installed here.
            return partlyLoaded.Types.OfType<Type>();
        }
    }

    private static bool IsSchema(Type type) =>
        type.GetInterfaces().Any(found => found.IsGenericType && found.GetGenericTypeDefinition() == typeof(ISchema<>));
}
