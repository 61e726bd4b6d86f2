namespace Keyway.Tests;

[Schema]
public sealed partial class Shed;

[Path<Shed>("attic")]
public interface IAttic;

[Path<Shed>("tools")]
public interface IShedTools
{
    int Count();
}

public sealed class NullHandlerTests
{
    [Fact]
    public void A_null_handler_is_reported_even_after_the_null_of_a_path_with_no_actions()
    {
        var table = new ShedHandlers { Attic = null!, ShedTools = null! };

        var error = Assert.Throws<InvalidOperationException>(() => table.ToDispatcher());

        Assert.Equal("The handler table holds null for IShedTools.", error.Message);
    }
}
