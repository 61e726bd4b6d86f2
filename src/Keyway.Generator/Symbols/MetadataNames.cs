namespace Keyway.Generator.Symbols;

/// <summary>
/// The names by which the runtime's and the framework's types are recognized. Looking a type's symbol up instead would
/// need the whole compilation, which changes with every keystroke and so defeats the generator's cache.
/// </summary>
internal static class MetadataNames
{
    // Keyway's attributes for declaring a schema.
    public const string SchemaAttribute = "Keyway.SchemaAttribute";
    public const string PathAttribute = "Keyway.PathAttribute`1";
    public const string MethodAttribute = "Keyway.MethodAttribute";
    public const string NextAttribute = "Keyway.NextAttribute`1";
    public const string NotAnActionAttribute = "Keyway.NotAnActionAttribute";
    public const string EventsAttribute = "Keyway.EventsAttribute";
    public const string FailureAttribute = "Keyway.FailureAttribute`1";
    public const string InProcessAttribute = "Keyway.InProcessAttribute";
    public const string ActionNameAttribute = "Keyway.CompilerServices.ActionNameAttribute";
    public const string RegistersAttribute = "Keyway.CompilerServices.RegistersAttribute";
    public const string UnregisteredSubscriberAttribute = "Keyway.CompilerServices.UnregisteredSubscriberAttribute";
    public const string GeneratedContentAttribute = "Keyway.CompilerServices.GeneratedContentAttribute`1";

    // Keyway's attributes for HTTP.
    public const string HttpAttribute = "Keyway.HttpAttribute";
    public const string HttpValueAttribute = "Keyway.HttpValueAttribute";
    public const string InRouteAttribute = "Keyway.InRouteAttribute";
    public const string InQueryAttribute = "Keyway.InQueryAttribute";
    public const string InHeaderAttribute = "Keyway.InHeaderAttribute";
    public const string InCookieAttribute = "Keyway.InCookieAttribute";
    public const string InBodyAttribute = "Keyway.InBodyAttribute";

    // Keyway's other types.
    public const string None = "Keyway.None";
    public const string Dispatcher = "Keyway.Dispatcher`1";
    public const string DispatcherInterface = "Keyway.IDispatcher`1";
    public const string EventKey = "Keyway.CompilerServices.EventKey`3";
    public const string DispatcherBuilder = "Keyway.DispatcherBuilder`1";
    public const string Optional = "Keyway.Optional`1";
    public const string Union = "Keyway.Union";
    public const string SchemaInterface = "Keyway.ISchema`1";
    public const string MiddlewareInterface = "Keyway.IActionMiddleware";
    public const string TypedMiddlewareInterface = "Keyway.IActionMiddleware`2";
    public const string TypedKey = "Keyway.Key`3";
    public const string MessageOfSchema = "Keyway.Message`1";
    public const string MessageWithResult = "Keyway.Message`2";
    public const string TypedMessage = "Keyway.Message`3";

    // The base class library.
    public const string CancellationToken = "System.Threading.CancellationToken";
    public const string Task = "System.Threading.Tasks.Task";
    public const string TaskOfValue = "System.Threading.Tasks.Task`1";
    public const string ValueTask = "System.Threading.Tasks.ValueTask";
    public const string ValueTaskOfValue = "System.Threading.Tasks.ValueTask`1";
    public const string AsyncEnumerable = "System.Collections.Generic.IAsyncEnumerable`1";
    public const string Attribute = "System.Attribute";
    public const string AttributeUsageAttribute = "System.AttributeUsageAttribute";
    public const string ObsoleteAttribute = "System.ObsoleteAttribute";
    public const string ConditionalAttribute = "System.Diagnostics.ConditionalAttribute";
    public const string ExperimentalAttribute = "System.Diagnostics.CodeAnalysis.ExperimentalAttribute";
    public const string MaybeNullAttribute = "System.Diagnostics.CodeAnalysis.MaybeNullAttribute";
    public const string GeneratedCodeAttribute = "System.CodeDom.Compiler.GeneratedCodeAttribute";
    public const string UnionAttribute = "System.Runtime.CompilerServices.UnionAttribute";
    public const string ValidationAttribute = "System.ComponentModel.DataAnnotations.ValidationAttribute";

    // System.Text.Json.
    public const string JsonSerializerContext = "System.Text.Json.Serialization.JsonSerializerContext";
    public const string JsonTypeInfo = "System.Text.Json.Serialization.Metadata.JsonTypeInfo`1";
    public const string JsonSerializableAttribute = "System.Text.Json.Serialization.JsonSerializableAttribute";
    public const string JsonConverterAttribute = "System.Text.Json.Serialization.JsonConverterAttribute";
    public const string JsonDerivedTypeAttribute = "System.Text.Json.Serialization.JsonDerivedTypeAttribute";
    public const string JsonIgnoreAttribute = "System.Text.Json.Serialization.JsonIgnoreAttribute";
    public const string JsonIncludeAttribute = "System.Text.Json.Serialization.JsonIncludeAttribute";

    // ASP.NET Core.
    public const string HttpResult = "Microsoft.AspNetCore.Http.IResult";
    public const string AuthorizeAttribute = "Microsoft.AspNetCore.Authorization.AuthorizeAttribute";
    public const string AllowAnonymous = "Microsoft.AspNetCore.Authorization.IAllowAnonymous";
    public const string AuthorizeData = "Microsoft.AspNetCore.Authorization.IAuthorizeData";
    public const string RequirementData = "Microsoft.AspNetCore.Authorization.IAuthorizationRequirementData";
}
