using System.Reflection;
using System.Runtime.Loader;

namespace Keyway.Tool.Loading;

internal static class SchemaFinder
{
    /// <summary>The assembly's own schemas come first; a host has its schemas in the projects that it references.</summary>
    public static Type Find(Assembly assembly, string? name)
    {
        List<Type> own = [.. In(assembly)];
        List<Type> all = own.Exists(IsMeant) ? own : [.. own, .. Neighbours(assembly).SelectMany(In)];
        string known = string.Join(", ", all.Select(FullName).Order(StringComparer.Ordinal));
        return all.FindAll(IsMeant) switch
        {
            [var only] => only,
            [] when all.Count == 0 => throw new ToolException(
                $"{assembly.GetName().Name} has no class marked [Schema], and references none."
            ),
            [] => throw new ToolException($"There is no schema called {name}. There is {known}."),
            _ => throw new ToolException($"There are several schemas: {known}. Choose one with --schema."),
        };

        bool IsMeant(Type schema) => name is null || schema.Name == name || FullName(schema) == name;
    }

    private static string FullName(Type type) => type.FullName!.Replace('+', '.');

    private static IEnumerable<Assembly> Neighbours(Assembly assembly) =>
        assembly
            .GetReferencedAssemblies()
            .Where(name => File.Exists(Path.Combine(Path.GetDirectoryName(assembly.Location)!, name.Name + ".dll")))
            .Select(AssemblyLoadContext.GetLoadContext(assembly)!.LoadFromAssemblyName);

    private static IEnumerable<Type> In(Assembly assembly)
    {
        Type?[] types;
        try
        {
            types = assembly.GetReferencedAssemblies().Any(name => name.Name == "Keyway") ? assembly.GetTypes() : [];
        }
        catch (ReflectionTypeLoadException partly)
        {
            // The rest of an application may need what is not installed here.
            types = partly.Types;
        }

        return types
            .OfType<Type>()
            .Where(type =>
                type.GetInterfaces()
                    .Any(contract => contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(ISchema<>))
            );
    }
}
