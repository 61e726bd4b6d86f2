using System.Reflection;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Makes the metadata from which ASP.NET Core's API explorer describes an action's endpoint. The framework's OpenAPI
/// document is built from that description. Keyway's own export does not use it.
/// </summary>
internal static class EndpointDescription
{
    /// <summary>Gives the items to add to the endpoint's metadata.</summary>
    /// <param name="action">The action.</param>
    /// <param name="binding">The action's route, and the layout of its requests and replies.</param>
    /// <param name="endpointMethod">
    /// The method that serves the endpoint. The explorer skips an endpoint whose metadata has no method.
    /// </param>
    public static object[] Of(ActionInfo action, HttpBinding binding, MethodInfo endpointMethod)
    {
        var request = new RequestMetadata(action, binding, endpointMethod);
        return
        [
            endpointMethod,
            new EndpointSummaryAttribute(action.Name),
            new TagsAttribute(action.Path ?? action.PathType.Name),
            .. request.Describe(),
            .. ResponseMetadata.Describe(action, binding),
        ];
    }

    /// <summary>
    /// The type to show for a body. The explorer knows a body of raw bytes as a <see cref="Stream"/>.
    /// </summary>
    public static Type BodyTypeToShow(Type type, BodyFormat? format) =>
        format?.Kind is BodyKind.File or BodyKind.StreamedFile ? typeof(Stream) : type;
}
