using System.Collections.Immutable;
using Keyway.Generator.Model;
using Microsoft.CodeAnalysis.Text;

namespace Keyway.Generator.Emitting;

/// <summary>
/// Emits the code that gives each generic middleware its type arguments, for each action that it fits. So no type is
/// made at run time, which Native AOT could not do. The snapshot Middleware.verified.cs shows the output.
/// </summary>
/// <remarks>
/// The compiler itself decides what fits. Each key is passed to a method that has two overloads. One overload has the
/// middleware's own constraints, and the other takes every key.
/// </remarks>
internal sealed class MiddlewareEmitter(SourceWriter writer, MiddlewareModel middleware)
{
    private const string Fits = RuntimeNames.CompilerServices + ".MiddlewareFits";

    // This name must differ from those of the middleware's own type parameters.
    private const string SchemaParameter = "TKeywaySchema";

    public static SourceText Emit(ImmutableArray<MiddlewareUse> uses, ImmutableArray<SchemaKeys> ownSchemas)
    {
        SourceWriter writer = SourceWriter.StartPlainFile();
        writer.Line("// The keys and types that are named here may be obsolete or experimental.");
        writer.Line("#pragma warning disable");

        int number = 0;
        IEnumerable<IGrouping<MiddlewareModel, MiddlewareUse>> byMiddleware = uses.GroupBy(use => use.Middleware)
            .OrderBy(group => group.Key.OpenName, StringComparer.Ordinal);
        foreach (IGrouping<MiddlewareModel, MiddlewareUse> usesOfOne in byMiddleware)
        {
            IEnumerable<SchemaKeys> own = usesOfOne.Any(use => use.CoversOwnSchemas) ? ownSchemas : [];
            List<SchemaKeys> schemas = usesOfOne
                .SelectMany(use => use.ReferencedSchemas)
                .Concat(own)
                .Distinct()
                .OrderBy(schema => schema.Schema, StringComparer.Ordinal)
                .ToList();
            new MiddlewareEmitter(writer, usesOfOne.Key).EmitClass($"Middleware{++number}", schemas);
        }

        return writer.Finish();
    }

    private void EmitClass(string name, List<SchemaKeys> schemas)
    {
        writer.BlankLine();
        writer.OpenBlock($"file static class {name}");
        writer.Line("[global::System.Runtime.CompilerServices.ModuleInitializer]");
        writer.OpenBlock("internal static void Register()");
        for (int i = 0; i < schemas.Count; i++)
        {
            writer.Line($"{Fits}.Register(typeof({middleware.OpenName}), typeof({schemas[i].Schema}), FitSchema{i});");
        }

        writer.CloseBlock();
        for (int i = 0; i < schemas.Count; i++)
        {
            EmitFitSchema($"FitSchema{i}", schemas[i]);
        }

        for (int i = 0; i < middleware.Signatures.Count; i++)
        {
            EmitOverloads($"Fit{i}", middleware.Signatures[i]);
        }

        writer.CloseBlock();
    }

    private void EmitFitSchema(string name, SchemaKeys schema)
    {
        writer.BlankLine();
        writer.Line(EmittedAttributes.MayUseObsolete);
        writer.OpenBlock($"private static void {name}({Fits} fits)");
        foreach (string key in schema.Keys)
        {
            for (int i = 0; i < middleware.Signatures.Count; i++)
            {
                writer.Line($"Fit{i}(fits, {key});");
            }
        }

        writer.CloseBlock();
    }

    private void EmitOverloads(string name, string signature)
    {
        string typeParameters = string.Join(", ", middleware.TypeParameters.Prepend(SchemaParameter));
        string key = $"global::Keyway.Key<{SchemaParameter}, {signature}>";

        writer.BlankLine();
        writer.Line($"private static void {name}<{typeParameters}>({Fits} fits, {key} key)");
        writer.Line($"    where {SchemaParameter} : global::Keyway.ISchema<{SchemaParameter}>");
        foreach (string clause in middleware.ConstraintClauses)
        {
            writer.Line($"    {clause}");
        }

        writer.Line($"    => fits.Add<{middleware.FullName}>(key);");
        writer.BlankLine();
        writer.Line($"private static void {name}({Fits} fits, global::Keyway.ActionInfo key) => fits.Skip(key);");
    }
}
