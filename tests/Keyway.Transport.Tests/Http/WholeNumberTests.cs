using Microsoft.AspNetCore.Builder;

namespace Keyway.Transport.Tests;

public sealed class WholeNumberTests
{
    [Fact]
    public async Task A_route_a_query_and_positional_params_may_spell_a_whole_number_with_a_fraction()
    {
        await using Site site = await Site.StartAsync(
            services => services.AddRuler(),
            app =>
            {
                app.MapSchema<Ruler>("/");
                app.MapJsonRpc<Ruler>("/rpc");
            }
        );
        using StringContent call = Site.Json("""{"jsonrpc":"2.0","id":1,"method":"sum","params":[1.0,2e1,[3.00]]}""");

        using HttpResponseMessage rpc = await site.Client.PostAsync("/rpc", call);
        using HttpResponseMessage refused = await site.Client.GetAsync("/sum/1.5?far=1&more=1");

        Assert.Equal("1015", await site.Client.GetStringAsync("/sum/12.0?far=1e3&more=1.0&more=2"));
        Assert.Contains("\"result\":24", await rpc.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Contains("another form or range", await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }
}

[Schema]
public sealed partial class Ruler;

[Path<Ruler>]
public static class RulerActions
{
    [Http("GET", "/sum/{near}")]
    public static long Sum(Lengths lengths) => lengths.Near + (long)lengths.Far + lengths.More.Sum();
}

public sealed record Lengths(int Near, Int128 Far, long[] More);
