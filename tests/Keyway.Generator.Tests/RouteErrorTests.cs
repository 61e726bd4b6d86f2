namespace Keyway.Generator.Tests;

public sealed class RouteErrorTests
{
    private const string Types = """
        [Schema] public partial class S;
        public record Edit(int BookId, string? Note, Edit? Parent, int[] Years) { public int Computed => 1; public int Hidden { get; private set; } }
        [System.Text.Json.Serialization.JsonDerivedType(typeof(Dog), "dog")] public record Pet(int Id);
        public record Dog(int Id, string Name) : Pet(Id);
        public record Query(Guid Id, DayOfWeek? Day, List<string> Tags, [InHeader("X-Since")] DateOnly Since);
        public record Styled([InRoute(Style = ValueStyle.Label)] int[] Ids, [InCookie("e", Style = ValueStyle.Json)] Edit Edit);
        public record Upload([InBody] Edit Edit, [InHeader("X-Years")] int[] Years);

        """;

    [Theory]
    [InlineData("\"GET\", \"/\"", "void M()")]
    [InlineData("\"GET\", \"/a/{id}.json\"", "int M(int anything)")]
    [InlineData("\"DELETE\", \"/a/{id}\"", "void M(Query query)")]
    [InlineData("\"PUT\", \"/a/{book_id}\", Status = 202", "void M(Edit edit)")]
    [InlineData("\"OPTIONS\", \"/a/{ids}/\"", "void M(Styled styled)")]
    public void A_route_that_fits_builds(string route, string method) => With(route, method).AssertClean();

    [Theory]
    [InlineData("\"get\", \"/a\"", "void M()", "is not GET")]
    [InlineData("\"GET\", \"a\"", "void M()", "looks like")]
    [InlineData("\"GET\", \"/a/../b\"", "void M()", "looks like")]
    [InlineData("\"GET\", \"/a/{id:int}\"", "void M(int id)", "constraint")]
    [InlineData("\"GET\", \"/a?x={id}\"", "void M(int id)", "no query")]
    [InlineData("\"GET\", \"/a/{id}\"", "void M()", "takes no content")]
    [InlineData("\"GET\", \"/{a}/{b}\"", "void M(int id)", "cannot fill {b}")]
    [InlineData("\"GET\", \"/{id}/{Id}\"", "void M(Query query)", "twice")]
    [InlineData("\"PUT\", \"/a/{id}\"", "void M(Edit edit)", "Edit has no property for {id}")]
    [InlineData("\"PUT\", \"/a/{computed}\"", "void M(Edit edit)", "no property")]
    [InlineData("\"PUT\", \"/a/{hidden}\"", "void M(Edit edit)", "no property")]
    [InlineData("\"GET\", \"/a/{id}\"", "void M(Pet pet)", "has derived types")]
    [InlineData("\"PUT\", \"/a/{note}\"", "void M(Edit edit)", "never null")]
    [InlineData("\"PUT\", \"/a/{years}\"", "void M(Edit edit)", "single values")]
    [InlineData("\"GET\", \"/a\"", "void M(Edit edit)", "Parent is Edit?, which does not fit in a query")]
    [InlineData("\"GET\", \"/a\"", "void M(Edit[] edits)", "does not fit in a query")]
    [InlineData("\"GET\", \"/a\"", "void M(Upload upload)", "GET has no body")]
    [InlineData("\"POST\", \"/a\"", "void M(Upload upload)", "does not fit in a header")]
    [InlineData("\"GET\", \"/a\"", "void M(Styled styled)", "the template does not name it")]
    [InlineData("\"POST\", \"/a\", Status = 404", "void M()", "no status of success")]
    [InlineData("\"POST\", \"/a\", Status = 204", "int M()", "would have no body")]
    public void A_route_that_does_not_fit_is_one_error(string route, string method, string reason) => With(route, method).AssertOnly("KW0401", reason);

    [Theory]
    [InlineData("[Authorize] public class P : IP { public void M() { } }", "[Authorize] has no effect on P, because transports read it from IP.")]
    [InlineData("public class P : IP { [InProcess] public void M() { } }", "from IP.M()")]
    [InlineData("public class B { [InProcess] public void M() { } }\npublic class P : B, IP { }", "no effect on B.M(), because")]
    [InlineData("[Authorize] public class B { }\npublic class P : B, IP { public void M() { } }", "no effect on B, because")]
    [InlineData("public class B : IP { public virtual void M() { } }\npublic class P : B { [Authorize] public override void M() { } }", "from IP.M()")]
    [InlineData("[Path<S>] public abstract class B { public abstract void N(); }\npublic class P : B { [Authorize] public override void N() { } }", "from B.N()")]
    [InlineData("class OwnAttribute : Attribute, IAuthorizationRequirementData { public IEnumerable<IAuthorizationRequirement> GetRequirements() => []; }\npublic class P : IP { [Own] public void M() { } }", "[Own]")]
    public void A_guard_on_an_implementation_is_an_error(string implementation, string message) =>
        Build.Of($"using Microsoft.AspNetCore.Authorization;\n{Types}[Path<S>] public interface IP {{ void M(); }}\n{implementation} // here").AssertOnly("KW0402", message);

    private static Build With(string route, string method) => Build.Of($"{Types}[Path<S>] public interface IP {{\n[Http({route})] // here\n{method}; }}");
}
