namespace Keyway.Generator.Model;

/// <summary>
/// One place where code names a generic middleware, as in <c>shop.Use(typeof(Validate&lt;,&gt;))</c>, together with the
/// schemas that it may be used with there.
/// </summary>
/// <param name="Middleware">The middleware class.</param>
/// <param name="CoversOwnSchemas">Whether it may be used with the schemas that this project declares.</param>
/// <param name="ReferencedSchemas">The schemas of other assemblies that it may be used with.</param>
internal sealed record MiddlewareUse(
    MiddlewareModel Middleware,
    bool CoversOwnSchemas,
    EquatableArray<SchemaKeys> ReferencedSchemas
);

/// <summary>
/// A generic class that implements <c>IActionMiddleware&lt;TContent, TResult&gt;</c>. The examples are for
/// <c>Validate&lt;TContent, T&gt; : IActionMiddleware&lt;TContent, Result&lt;T&gt;&gt;</c>.
/// </summary>
/// <param name="OpenName">The class as <c>typeof</c> takes it: <c>Validate&lt;,&gt;</c>.</param>
/// <param name="FullName">The class with its type parameters: <c>Validate&lt;TContent, T&gt;</c>.</param>
/// <param name="TypeParameters">The names of the type parameters.</param>
/// <param name="ConstraintClauses">The source of each <c>where</c> clause.</param>
/// <param name="Signatures">
/// The type arguments of each middleware interface that the class has: <c>TContent, Result&lt;T&gt;</c>.
/// </param>
internal sealed record MiddlewareModel(
    string OpenName,
    string FullName,
    EquatableArray<string> TypeParameters,
    EquatableArray<string> ConstraintClauses,
    EquatableArray<string> Signatures
);

/// <summary>A schema's full name, and the full name of each of its keys that generated code can use.</summary>
internal sealed record SchemaKeys(string Schema, EquatableArray<string> Keys);
